import { tally } from "../../base/lists";
import { type CaseChange, type CaseResult, passed } from "./index";

/** Searching and filtering a candidate's cases, and the confusion of their labels. */

export interface CaseFilter {
  /** Every word of it must be in the case's input, expected answer, output or feedback. */
  search?: string;
  /** The index of a check that the case falls short on. */
  check?: number;
  /** The expected label, and the one that was given. */
  label?: string;
  answered?: string;
  ids?: readonly number[];
}

/** What an output counts as when it is none of the labels. */
export const NO_LABEL = "(other)";
const MOST_LABELS = 100;
const LONGEST_LABEL = 60;

/** The expected answers, if they are a small set of short texts that repeat. */
export function labelsAmong(changes: readonly CaseChange[]): string[] {
  const answers = changes.flatMap(({ case: on }) => on.expected?.trim() ?? []);
  const labels = [...new Set(answers)];
  const areLabels = labels.length > 1 && labels.length <= Math.min(MOST_LABELS, answers.length / 2);
  return areLabels && labels.every((label) => label.length <= LONGEST_LABEL) ? labels.sort() : [];
}

const bare = (text: string): string => text.toLowerCase().replace(/^[\s"'`*]+|[\s"'`*.]+$/g, "");

/** Makes the function that says which label a case got. A failing output with the right label is in the wrong form. */
function labeller(labels: readonly string[]): (change: CaseChange) => string {
  const byText = new Map(labels.map((label) => [bare(label), label]));
  return ({ case: on, after }) => {
    const [expected, given] = [on.expected?.trim(), byText.get(bare(after.output ?? ""))];
    return given ?? (passed(after) ? expected : undefined) ?? NO_LABEL;
  };
}

export interface ConfusionCounts {
  labels: string[];
  /** The labels, and `NO_LABEL` if any output was none of them. */
  columns: string[];
  countOf(label: string, answered: string): number;
}

export function confusionOf(changes: readonly CaseChange[], labels: string[]): ConfusionCounts {
  const scored = changes.filter(({ case: on, after }) => on.expected !== null && after.score !== null);
  const answers = scored.map(labeller(labels));
  const counts = tally(scored.map(({ case: on }, at) => `${on.expected?.trim()}\n${answers[at]}`));
  return {
    labels,
    columns: answers.includes(NO_LABEL) ? [...labels, NO_LABEL] : labels,
    countOf: (label, answered) => counts.get(`${label}\n${answered}`) ?? 0,
  };
}

const searched = new WeakMap<CaseResult, string>();

function textOf({ case: on, after }: CaseChange): string {
  const text =
    searched.get(after) ??
    [`#${on.id + 1} `, on.input, on.expected, after.output, after.error ?? after.feedback].join("\n").toLowerCase();
  searched.set(after, text);
  return text;
}

export function filterCases(
  changes: readonly CaseChange[],
  filter: CaseFilter,
  labels: readonly string[],
): CaseChange[] {
  const { search = "", check, label, answered, ids } = filter;
  const words = (search.toLowerCase().match(/\S+/g) ?? []).map((word) => (/^#\d+$/.test(word) ? `${word} ` : word));
  const labelOf = labeller(labels);
  return changes.filter(
    (change) =>
      (ids?.includes(change.case.id) ?? true) &&
      (check === undefined || (change.after.checks[check] ?? 1) < 1) &&
      (label === undefined || change.case.expected?.trim() === label) &&
      (answered === undefined || (change.after.score !== null && labelOf(change) === answered)) &&
      words.every((word) => textOf(change).includes(word)),
  );
}
