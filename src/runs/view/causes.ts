import { groupBy } from "../../base/lists";
import { count, excerptOf } from "../../base/text/wording";
import { type CandidateView, type CaseChange, changesOf, isSearch, type RunView } from "./index";

/** Why a prompt scores badly, as far as a run's own results tell. Makes no call. */

export const NEXT_ACTIONS = [
  "preview",
  "open-suite",
  "open-data",
  "add-cases",
  "choose-reflector",
  "optimize",
  "optimize-further",
  "retest",
] as const;
export type NextAction = (typeof NEXT_ACTIONS)[number];

export interface NextStep {
  cause: string;
  /** What to do, as a sentence. */
  fix: string;
  /** The editor's button for that. */
  action: NextAction;
  /** The key of the suite that "open-suite" goes to. */
  key?: string;
}

/** The note that a result's feedback has when the reply reached its limit. */
export const CUT_OFF_NOTE = "The output was cut off at the token limit.";
/** Fewer cases than this may look alike by chance. */
const FEWEST = 5;
const QUOTED_CHARACTERS = 80;

const quote = (text: string | null | undefined): string => `“${excerptOf(text ?? "", QUOTED_CHARACTERS)}”`;
const plain = (text: string | null): string => (text ?? "").trim().toLowerCase();

/** The faults of set-up and of form that a candidate's failures point to, the likeliest first. */
export function causesOfFailures(view: RunView, candidate: CandidateView | undefined): NextStep[] {
  const scored = (candidate ? changesOf(view, candidate, undefined) : []).filter(({ kind }) => kind !== "error");
  const failed = scored.filter(({ kind }) => kind === "failing");
  if (failed.length === 0) return [];
  return [unsentInput(scored), cutOff(failed), wrongForm(view, scored, failed)].filter((step) => step !== undefined);
}

function unsentInput(scored: readonly CaseChange[]): NextStep | undefined {
  if (scored.length < FEWEST) return undefined;
  const answers = new Set(scored.map(({ case: on }) => plain(on.expected)));
  const torn = [...groupBy(scored, ({ case: on }) => on.input).values()]
    .filter((alike) => alike.some(({ case: on }) => on.expected !== alike[0]?.case.expected))
    .flat();
  const [output, other] = new Set(scored.map(({ after }) => plain(after.output)));
  const cause =
    2 * torn.length > scored.length
      ? `${torn.length} of ${count(scored.length, "case")} send the same input as another, and expect a different answer.`
      : other === undefined && !answers.has(output ?? "")
        ? `Every case got the same output, ${quote(scored[0]?.after.output)}.`
        : undefined;
  if (cause === undefined) return undefined;
  const fix = 'Preview a request, and name the column with the message as the suite\'s "input".';
  return { cause: `The input may never be sent. ${cause}`, fix, action: "preview" };
}

function cutOff(failed: readonly CaseChange[]): NextStep | undefined {
  const cut = failed.filter(({ after }) => after.feedback.includes(CUT_OFF_NOTE)).length;
  if (2 * cut <= failed.length) return undefined;
  const cause = `${cut} of ${count(failed.length, "failing output")} were cut off at the token limit.`;
  return {
    cause,
    fix: 'Raise the model\'s "maxTokens", or ask for a shorter answer.',
    action: "open-suite",
    key: "model",
  };
}

function wrongForm(view: RunView, scored: readonly CaseChange[], failed: readonly CaseChange[]): NextStep | undefined {
  const labels = new Set(scored.flatMap(({ case: on }) => (on.expected === null ? [] : plain(on.expected))));
  const wrapped = failed.filter(
    ({ case: on, after }) => on.expected && plain(after.output).includes(plain(on.expected)),
  );
  const hasLabels = labels.size > 0 && 3 * labels.size <= scored.length;
  const strays = hasLabels ? failed.filter(({ after }) => !labels.has(plain(after.output))) : [];
  const [found, what] =
    2 * wrapped.length > failed.length
      ? [wrapped, "hold the right answer in another form"]
      : [strays, "are none of the expected answers"];
  const [example] = found;
  if (!example || 2 * found.length <= failed.length) return undefined;
  const cause = `${found.length} of ${count(failed.length, "failing output")} ${what}, such as ${quote(example.after.output)} for ${quote(example.case.expected)}.`;
  return isSearch(view.started) || found === wrapped
    ? {
        cause,
        fix: 'If your application accepts that form, use a looser check, such as "choice" or "icontains". If not, state the form in the prompt.',
        action: "open-suite",
        key: "checks",
      }
    : { cause, fix: "List the answers in the prompt, or optimize it.", action: "optimize" };
}
