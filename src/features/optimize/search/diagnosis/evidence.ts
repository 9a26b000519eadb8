import { groupBy, inTurns, mean } from "../../../../base/lists";
import { type Random, shuffled } from "../../../../base/random";
import { count, percent, shortened } from "../../../../base/text/wording";
import type { SearchCase } from "../../../../cases/case";
import { answerOf, labelsOf } from "../../../../cases/labels";
import type { Candidate } from "../../../../engine/evaluation/evaluator";
import type { Result } from "../../../../engine/evaluation/result";
import { linesOfTrace, stepsBefore } from "../../../../runs/view/trace";
import { clustersOf } from "../reflection/clusters";
import type { ScoredExample } from "../reflection-examples";
import { observations } from "../reflection-examples";
import type { Search } from "../search";

/** Writes down for the reflector all that is known of a candidate, as far as there is room. */

/** The characters of one case that are shown, at the least and at the most. */
const CASE_CHARACTERS = { least: 600, most: 8000 };
/** Cases are shortened so that at least this many fit. */
const CASES_WANTED = 40;
/** The share of the room that failures may take while there are other cases to show. */
const FAILURES_SHARE = 0.7;
const MOST_LABELS = 100;
const MOST_CONFUSIONS = 12;

interface Entry {
  on: SearchCase;
  /** `undefined` if the candidate was not run on the case. */
  result: Result | undefined;
  /** The parent's result, where that was better. */
  before?: Result;
}

/** A candidate's known failures on all the search's cases. */
export function failuresOf(search: Search, candidate: Candidate): ScoredExample<SearchCase>[] {
  return observations(search, candidate, search.cases).filter(({ score }) => score < search.ceiling);
}

/** `room` is in bytes, since a dollar cap reserves a call's cost by its bytes. */
export function describeEvidence(search: Search, candidate: Candidate, room: number, random: Random): string {
  const labels = labelsOf(search.cases);
  const entryFor = (on: SearchCase): Entry => {
    const [result, before] = [search.known(candidate, on), candidate.parent && search.known(candidate.parent, on)];
    return {
      on,
      result,
      before:
        (before?.score ?? Number.NEGATIVE_INFINITY) > (result?.score ?? Number.POSITIVE_INFINITY) ? before : undefined,
    };
  };
  const failed = failuresOf(search, candidate);
  const failures = inTurns(clustersOf(shuffled(failed, random), labels))
    .map((failure) => entryFor(failure.case))
    .sort((a, b) => Number(b.before !== undefined) - Number(a.before !== undefined));
  // A case that was never run costs no call, and its expected answer still shows what the task is.
  const others = shuffled(search.cases, random)
    .map(entryFor)
    .filter(({ on, result }) => (result ? result.score === search.ceiling : on.expected !== undefined));
  const varied = labels ? inTurns([...groupBy(others, ({ on }) => answerOf(on)).values()]) : others;

  const wanted = Math.min(CASES_WANTED, failures.length + others.length);
  const limit = Math.min(room, Math.max(CASE_CHARACTERS.least, Math.min(CASE_CHARACTERS.most, room / wanted)));
  const describe = (entry: Entry): string => describeCase(entry, limit, search);
  const otherBytes = bytesOf(within(varied, describe, room * (1 - FAILURES_SHARE)));
  const shownFailures = within(failures, describe, room - otherBytes, 1);
  const shownOthers = within(varied, describe, room - bytesOf(shownFailures));
  return [
    ...summarize(search, candidate, failed, labels),
    `These cases failed:\n\n${shownFailures.join("\n\n")}`,
    ...(shownOthers.length > 0 ? [`These cases passed, or were not run:\n\n${shownOthers.join("\n\n")}`] : []),
  ].join("\n\n");
}

function summarize(
  search: Search,
  candidate: Candidate,
  failures: readonly ScoredExample<SearchCase>[],
  labels: readonly string[] | undefined,
): string[] {
  const scores = search.cases.flatMap((on) => search.known(candidate, on)?.score ?? []);
  const average = mean(scores) ?? 0;
  const lines = [`It scores ${search.ceiling === 1 ? percent(average) : average} on ${count(scores.length, "case")}.`];
  if (!labels || labels.length > MOST_LABELS) return lines;
  const confusions = groupBy(
    failures,
    ({ case: on, output }) => `${answerOf(on)} answered as ${JSON.stringify(shortened(output.trim(), 60))}`,
  );
  const common = [...confusions]
    .filter(([, cases]) => cases.length > 1)
    .sort(([, a], [, b]) => b.length - a.length)
    .slice(0, MOST_CONFUSIONS)
    .map(([confusion, cases]) => `- ${confusion}: ${cases.length}`);
  return [
    `${lines[0]} The expected answers are: ${labels.join(", ")}`,
    ...(common.length > 0 ? [`Its most common mistakes:\n${common.join("\n")}`] : []),
  ];
}

function describeCase({ on, result, before }: Entry, limit: number, { ceiling }: Search): string {
  const line = (label: string, text: string | null | undefined, share: number): string[] =>
    text?.trim() ? [`${label}: ${shortened(text.trim(), Math.floor(limit * share))}`] : [];
  const failed = result !== undefined && result.score !== ceiling;
  const { output, trace = [] } = result ?? {};
  const steps = failed ? stepsBefore(output, trace) : [];
  return [
    `Case ${on.id + 1}`,
    ...line("Input", on.input, 0.5),
    ...linesOfTrace(steps, Math.max(80, Math.floor((limit * 0.3) / steps.length))).map((step) => `  ${step}`),
    ...line("Output", failed || on.expected === undefined ? output : undefined, 0.25),
    ...line("Expected", answerOf(on), 0.25),
    ...line("Feedback", failed ? result.feedback : undefined, 0.25),
    ...line("Before the last change, it did better, with", before?.output, 0.25),
  ].join("\n");
}

function bytesOf(texts: readonly string[]): number {
  return Buffer.byteLength(texts.join("\n\n"));
}

/** Describes entries in order until the room is full, but no fewer than `least`. */
function within(entries: readonly Entry[], describe: (entry: Entry) => string, room: number, least = 0): string[] {
  const texts: string[] = [];
  let left = room;
  for (const entry of entries) {
    const text = describe(entry);
    left -= bytesOf([text, ""]);
    if (left < 0 && texts.length >= least) break;
    texts.push(text);
  }
  return texts;
}
