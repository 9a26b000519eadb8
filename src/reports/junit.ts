import { withoutControlCodes } from "../base/text/control-codes";
import { excerptOf, shortened } from "../base/text/wording";
import { isUnscored, passed, type RunView } from "../runs/view";
import { evaluatedCases } from "../runs/view/evaluated-cases";

const TEXT_CHARACTERS = 10_000;

/** XML cannot hold control characters or half of a surrogate pair, even escaped. */
export function xml(text: string): string {
  return shortened(withoutControlCodes(text), TEXT_CHARACTERS)
    .replace(/[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu, "\uFFFD")
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function junitOf(view: RunView): string {
  const suite = xml(view.started.suite);
  const cases = evaluatedCases(view).map(({ id, input, expected, result }) => {
    const state =
      !result || isUnscored(result)
        ? "skipped"
        : result.error !== null
          ? "error"
          : passed(result)
            ? undefined
            : "failure";
    const message = result
      ? isUnscored(result)
        ? "This case has no check."
        : (result.error ?? result.feedback)
      : "The run stopped before this case.";
    const detail = [
      `Input: ${input}`,
      ...(expected === null ? [] : [`Expected: ${expected}`]),
      `Output: ${result?.output ?? ""}`,
      message,
    ].join("\n");
    const inner =
      state === undefined
        ? ""
        : `<${state} message="${xml(excerptOf(message, 300))}">${state === "skipped" ? "" : xml(detail)}</${state}>`;
    const name = xml(`case ${id + 1}${input && `: ${excerptOf(input, 80)}`}`);
    return {
      state,
      text: `    <testcase classname="${suite}" name="${name}" time="${(result?.ms ?? 0) / 1000}">${inner}</testcase>\n`,
    };
  });
  return junitFile(suite, cases, view.elapsedMs);
}

/** `suite` and each case's text are XML already. */
export function junitFile(
  suite: string,
  cases: readonly { state?: string; text: string }[],
  elapsedMs: number,
): string {
  const tally = (state: string): number => cases.filter((each) => each.state === state).length;
  const totals = `tests="${cases.length}" failures="${tally("failure")}" errors="${tally("error")}" skipped="${tally("skipped")}" time="${elapsedMs / 1000}"`;
  return `<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="burnish" ${totals}>
  <testsuite name="${suite}" ${totals}>
${cases.map(({ text }) => text).join("")}  </testsuite>
</testsuites>
`;
}
