import { digest } from "../../base/digest";
import { groupBy, inTurns } from "../../base/lists";
import { Problem } from "../../base/problem";
import { confidenceOf, MOST_LOOKS } from "../../base/statistics";
import { count } from "../../base/text/wording";
import type { Case, CaseOn } from "../../cases/case";
import { duplicateKey, groupKey } from "../../cases/keys";
import { forecast } from "../../jobs/forecast";
import type { JobDefinition } from "../../jobs/job";
import { addOriginal } from "../../jobs/original";
import { planWithEstimate } from "../../jobs/plan-evaluation";
import { provenanceOf } from "../../jobs/provenance";
import { groupNotices, relatedCases } from "../../jobs/related";
import { labelsInTurns, scorableIn } from "../../jobs/split";
import { textsOf } from "../../prompts/part";
import type { RunEvent, Started } from "../../runs/events";
import { readEvents, readView, requireView } from "../../runs/journal/read";
import { looksAt } from "../../runs/retests";
import { journalIn } from "../../runs/store";
import { bestOf, type CandidateView, foldAll, planOf, type RunView } from "../../runs/view";
import type { Suite } from "../../suite/suite";
import { seenIn, unseenBy } from "./inherit";
import { casesToSettle, roughly } from "./summary/settle";
import { finalistsOf, verdictOn } from "./verdict";

/** With no size given, a test at least doubles, and stops growing here unless it is that large already. */
const MOST_BY_DEFAULT = 2000;
const WINNER = 1;

/** Tests a search's winner on more held-out cases, with no new search. */
export const retestJob: JobDefinition = {
  async prepare(suite, _models, { retest }) {
    if (!retest) throw new Error("A retest needs the run whose winner it tests.");
    const { search, retests } = await looksAt(retest.folder);
    const events = await readEvents(journalIn(search.folder));
    const view = requireView(foldAll(undefined, events), journalIn(search.folder));
    const { run, baseline } = view.started;
    const { texts, parameters } = winnerToRetest(view, events, suite);
    const look = 1 + Math.max(1, ...retests.map(({ started }) => started.retest?.look ?? 1));
    if (look > MOST_LOOKS)
      throw new Problem(
        `The winner of run ${run} has been tested ${MOST_LOOKS} times, and another try could prove a gain by chance. Optimize again.`,
      );

    const latest = retests.find(({ ended }) => ended?.status === "finished");
    const last = latest ? await readView(journalIn(latest.folder)) : view;
    const scorable = scorableIn(suite);
    const heldOut = scorable.filter(({ id }) => !suite.splits || suite.splits[id] === "test");
    const unseen = unseenBy({ run, pool: [{ id: WINNER, texts }], seen: seenIn(events) }, heldOut, relatedCases(suite));
    const cases = casesToTest(unseen, last, suite, retest.cases).map(({ id }) => id);
    const { train, validation } = planOf(view).cases;
    return {
      baseline,
      retest: {
        run,
        look,
        texts,
        parameters,
        cases,
        untested: unseen.length - cases.length,
        searched: { train, validation },
      },
    };
  },

  plan(input) {
    const { suite, retest } = input;
    const { cases = [], searched = { train: 0, validation: 0 }, look = 1 } = retest ?? {};
    const { callsPerCase, usdPerCase, baselineUsd, msPerCall } = forecast(input, 0);
    const calls = 2 * cases.length * callsPerCase;
    const usd = usdPerCase === null ? null : cases.length * (2 * usdPerCase + baselineUsd);
    const { plan, notices } = planWithEstimate(suite, 0, { calls, usd, minutes: (calls * msPerCall) / 60_000 });
    return {
      plan: { ...plan, cases: { ...searched, test: cases.length } },
      notices: [...notices, ...groupNotices(suite)],
      provable: `This is test ${look} of this winner, so it takes a ${Number((100 * confidenceOf(look)).toFixed(2))}% interval to prove it.`,
    };
  },

  fixedWork: (suite, { retest, baseline }) =>
    retest && !baseline && !retest.parameters
      ? { prompts: [textsOf(suite.parts), retest.texts], cases: casesOf(suite, retest) }
      : undefined,

  async run(run) {
    const { view, emit } = run.journal;
    const { retest } = view.started;
    if (!retest) throw new Error("This run names no winner to test.");
    const original = addOriginal(run);
    const { texts, parameters } = retest;
    const isOriginal = !parameters && digest(texts) === digest(original.texts);
    const winner = isOriginal ? original : { id: WINNER, texts, parameters };
    const reason = `The winner of run ${retest.run}`;
    if (!isOriginal) emit({ type: "candidate", ...winner, parent: 0, round: 1, move: "inherited", reason });
    for (const id of new Set([original.id, winner.id])) emit({ type: "rated", candidate: id, best: id });
    emit({ type: "searched", winner: winner.id, reason });
    const cases = casesOf(run.suite, retest);
    return {
      ...(await verdictOn(run, finalistsOf(run, original, winner), cases)),
      ...provenanceOf(cases),
      untested: retest.untested || undefined,
    };
  },
};

function casesOf(suite: Suite, { cases }: NonNullable<Started["retest"]>): CaseOn<"test">[] {
  const all = relatedCases(suite);
  return cases.flatMap((id) => all[id] ?? []).map((each) => ({ ...each, side: "test" }));
}

function winnerToRetest(view: RunView, events: readonly RunEvent[], { parts, file }: Suite): CandidateView {
  const { run, baseline, replay } = view.started;
  const winner = bestOf(view);
  if (!view.searched || !winner || (winner.id === 0 && !baseline))
    throw new Problem(`Run ${run} has no winner to test. Name a search that ended with one.`);
  if (replay || !events.some(({ type }) => type === "searchable"))
    throw new Problem(
      `Run ${run} does not record which cases its search could read, so no case is known to be unseen. Optimize again.`,
    );
  if (digest(textsOf(parts)) !== digest(textsOf(view.started.parts)))
    throw new Problem(
      `The prompt has changed since run ${run}, whose winner is held against the text of then. Restore that with "burnish apply ${run} --candidate 0 --force", or optimize again.`,
      { file },
    );
  return winner;
}

/** The cases of the last test, and then new ones in a seeded order, from as many groups as can be. */
function casesToTest(
  unseen: readonly Case[],
  last: RunView,
  { settings, splits, at }: Suite,
  asked: number | undefined,
): Case[] {
  const tested = new Set([...last.cases.values()].filter(({ side }) => side === "test").map(duplicateKey));
  const old = unseen.filter((each) => tested.has(duplicateKey(each)));
  const groups = groupBy(
    unseen.filter((each) => !tested.has(duplicateKey(each))),
    (each) => digest([settings.seed, groupKey(each)]),
  );
  const fresh = labelsInTurns(inTurns([...groups].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, cases]) => cases)));
  const needed = casesToSettle(last);
  if (fresh.length === 0) {
    const more =
      needed && needed > old.length ? `about ${count(roughly(needed - old.length), "new case")}` : "new cases";
    throw new Problem(
      `Every case that the search never saw has been tested. Add ${more} to the ${splits ? '"test" ' : ""}data, then try again.`,
      at("data"),
    );
  }
  if (asked !== undefined && asked <= old.length)
    throw new Problem(`The winner has been tested on ${count(old.length, "case")} already. Ask for more than that.`);
  const size = asked ?? (Math.max(2 * old.length, Math.min(needed ?? 0, MOST_BY_DEFAULT)) || MOST_BY_DEFAULT);
  return [...old, ...fresh].slice(0, size);
}
