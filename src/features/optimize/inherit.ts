import { digest } from "../../base/digest";
import { Problem } from "../../base/problem";
import type { Case } from "../../cases/case";
import { duplicateKey } from "../../cases/keys";
import { takeApart } from "../../jobs/few-shot/layout";
import { textsOf } from "../../prompts/part";
import { fitted } from "../../prompts/write-back/conform";
import type { RunEvent, Started } from "../../runs/events";
import { readEvents, requireView } from "../../runs/journal/read";
import { looksAt } from "../../runs/retests";
import { journalIn } from "../../runs/store";
import { bestOf, type CandidateView, foldAll, isSearch, scoreSummaryOf } from "../../runs/view";
import type { Suite } from "../../suite/suite";

type Inheritance = NonNullable<Started["from"]>;

/** Each inherited candidate is scored again, which costs calls unless the cache has the replies. */
const MOST_INHERITED = 6;

/** An earlier run's best candidates that still fit the suite's prompt, and the cases that its search saw. */
export async function inheritanceFrom(folder: string, suite: Suite): Promise<Inheritance> {
  const { parts, file } = suite;
  const events = await readEvents(journalIn(folder));
  const view = requireView(foldAll(undefined, events), journalIn(folder));
  const { run, retest } = view.started;
  // Only the search itself records what it saw.
  if (retest) return inheritanceFrom((await looksAt(folder)).search.folder, suite);
  const rank = (candidate: CandidateView): number =>
    candidate === bestOf(view) ? 2 : (scoreSummaryOf(view, candidate).score ?? 0);
  const earlier = [...view.candidates.values()].filter(({ id, state }) => id !== 0 && state === "pooled");
  if (!isSearch(view.started))
    throw new Problem(`Run ${run} is no search, so it has no candidates. Start from another run, or from your prompt.`);

  const tried = earlier
    .sort((a, b) => rank(b) - rank(a))
    .map(({ id, texts, parameters }) => ({
      id,
      parameters,
      ...(parts.some(({ name }) => name in texts)
        ? fitted(texts, textsOf(parts), parts)
        : { fault: "Its parts have other names." }),
    }));
  const pool = tried.filter((each) => "texts" in each).slice(0, MOST_INHERITED);
  const [fault] = tried.flatMap((each) => ("fault" in each ? each.fault : []));
  if (pool.length === 0 && fault !== undefined)
    throw new Problem(
      `No candidate of run ${run} fits this suite's prompt. ${fault} Start a new run from your prompt.`,
      { file },
    );

  return { run, pool, seen: seenIn(events) };
}

const DIGEST_LENGTH = 10;

function inputDigest(on: Pick<Case, "input">): string {
  return digest(duplicateKey(on)).slice(0, DIGEST_LENGTH);
}

export function searchableEvent(cases: readonly Case[]): RunEvent {
  return { type: "searchable", inputs: cases.map(inputDigest).join("") };
}

/** Digests of the inputs that a run's search could read, and those before it in a chain. */
export function seenIn(events: readonly RunEvent[]): string[] {
  const seen = events.flatMap((event) => {
    if (event.type === "started") return event.from?.seen ?? [];
    if (event.type === "searchable") return event.inputs.match(new RegExp(`.{${DIGEST_LENGTH}}`, "g")) ?? [];
    return event.type === "case" && event.side !== "test" ? inputDigest(event) : [];
  });
  return [...new Set(seen)];
}

/** The cases that no earlier search saw, nor any of their group among `all`, and that no inherited text quotes. */
export function unseenBy<C extends Case>({ pool, seen }: Inheritance, cases: readonly C[], all: readonly Case[]): C[] {
  const met = new Set(seen.map((each) => each.slice(0, DIGEST_LENGTH)));
  const metGroups = new Set(all.flatMap((each) => (each.related && met.has(inputDigest(each)) ? each.related : [])));
  // A template may have had an example's braces doubled.
  const plain = (input: string): string => duplicateKey({ input: input.replace(/[{}]/g, "") });
  const quoted = pool
    .flatMap(({ texts }) => Object.values(texts).flatMap((text) => takeApart(text).examples))
    .map(plain);
  return cases.filter((each) => {
    if (each.related && metGroups.has(each.related)) return false;
    const asExample = plain(`Input: ${each.input} Output:`);
    return !met.has(inputDigest(each)) && !quoted.some((example) => example.startsWith(asExample));
  });
}
