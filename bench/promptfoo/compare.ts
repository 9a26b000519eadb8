import { isDeepStrictEqual } from "node:util";
import { parseJson } from "../../src/base/json";
import type { Sent } from "./mock";
import type { Outcome } from "./sides";

export const VERDICTS = ["agree", "differ with a notice", "differ in silence", "refused"] as const;

export interface Comparison {
  verdict: (typeof VERDICTS)[number];
  reasons: string[];
}

/** These notices only say what ran, or remark on the mock's token counts, so they excuse no difference. */
const ROUTINE =
  /first prompt only|The provider .* is not used|has no assertion|for another prompt|may be cutting prompts/;
/** A case may get the right result by chance when a part of its grading is left out. */
const LEFT_OUT = /The assertion .* is not run|"rubricPrompt" is not used/;
/** promptfoo sends this limit where the config has none, and Burnish sends its own. */
const USUAL_LIMIT = 1024;

/** The fields in which two requests differ. Sampling is compared only where both tools ran the provider as written. */
function fieldsApart(ours: Sent, theirs: Sent, asWritten: boolean): string[] {
  const fieldsOf = ({ settings, ...request }: Sent): Record<string, unknown> => {
    const { limit, ...others } = settings;
    const isLimited = ![null, USUAL_LIMIT].includes(theirs.settings.limit as number | null);
    return { ...request, ...(asWritten && { ...others, limit: isLimited && limit }) };
  };
  const [own, other] = [fieldsOf(ours), fieldsOf(theirs)];
  return Object.keys(own).filter((key) => !isDeepStrictEqual(own[key], other[key]));
}

function isSameOutput(ours: string | null, theirs: string | null): boolean {
  const dataIn = (text: string | null): unknown => parseJson(text ?? "") ?? text;
  return isDeepStrictEqual(dataIn(ours), dataIn(theirs));
}

/** They agree if promptfoo sent every request that Burnish did, and each case has the same output and result. */
export function compare(ours: Outcome, theirs: Outcome, asWritten: boolean): Comparison {
  if (ours.refusal !== undefined) return { verdict: "refused", reasons: [ours.refusal] };
  const ofRequests = ours.sent.flatMap((request) => {
    const [nearest = ["messages"]] = theirs.sent
      .map((other) => fieldsApart(request, other, asWritten))
      .filter((fields) => !fields.includes("messages"))
      .sort((a, b) => a.length - b.length);
    return nearest.length > 0 ? `A request differs in ${nearest.join(", ")}.` : [];
  });
  // The tools may list a glob's files in another order.
  const unmatched = new Set(theirs.cases);
  const ofCases =
    ours.cases.length === theirs.cases.length
      ? ours.cases.flatMap(({ output, result }, at) => {
          const other = [...unmatched].find((each) => isSameOutput(output, each.output)) ?? theirs.cases[at];
          if (other) unmatched.delete(other);
          if (result !== other?.result) return `Case ${at + 1}: ${result}, and in promptfoo ${other?.result}.`;
          return result === "error" || isSameOutput(output, other.output) ? [] : "An output differs.";
        })
      : [`${ours.cases.length} cases, and in promptfoo ${theirs.cases.length}.`];
  const ofGrading = ours.notices.some((notice) => LEFT_OUT.test(notice)) ? ["Some grading is left out."] : [];
  const reasons = [...new Set([...ofRequests, ...ofCases, ...ofGrading])];
  if (reasons.length === 0) return { verdict: "agree", reasons };
  const notices = ours.notices.filter((notice) => !ROUTINE.test(notice));
  const errors = ours.cases.flatMap(({ result, detail }) => (result === "error" ? detail : [])).slice(0, 1);
  const told = [...notices, ...errors];
  return { verdict: told.length > 0 ? "differ with a notice" : "differ in silence", reasons: [...reasons, ...told] };
}
