import { Problem } from "../../base/problem";
import { count, excerptOf } from "../../base/text/wording";
import type { RecordedCall } from "../../cases/case";
import { eachRecordedCall } from "../../cases/read-rows";
import { allTextsIn } from "../../cases/recorded/turns";
import { dedented, fixedLinesOf, isAlike, templateMatcher } from "../../prompts/templates/match";
import { render } from "../../prompts/templates/template";
import { loadBare } from "../../suite/bare";

export interface Confirmation {
  /** Every call that sends the prompt sends it as a run does, and there is such a call. */
  isConfirmed: boolean;
  message: string;
}

/** Whether the `last` calls of a recording send a suite's prompt exactly as its runs do. */
export async function confirmSent(
  suiteFile: string,
  recording: string,
  { last = Number.POSITIVE_INFINITY, trusted = true },
): Promise<Confirmation> {
  const { parts, cases, replays, at } = await loadBare(suiteFile, { trusted });
  if (!replays)
    throw new Problem("Only a suite of recorded calls can be confirmed this way. Use its preview.", at("data"));
  // Unlike a search for the prompt, this allows only the one way of filling it that was measured.
  const measured = parts.map(({ name, text: own, template }) => {
    const text = cases[0]?.call?.spans?.some((span) => span.part === name && span.dedented) ? dedented(own) : own;
    const hole = Object.fromEntries(template.variables.map(({ column }) => [column, "\n"]));
    const sentLines = render(text, template, hole).split("\n");
    return { match: templateMatcher(text, template), lines: fixedLinesOf(text, template), sentLines };
  });
  const calls: RecordedCall[] = [];
  await eachRecordedCall(recording, (call) => calls.push(call));
  const sent = calls
    .slice(Math.max(0, calls.length - last))
    .map(({ request }) => allTextsIn(request).map(({ text }) => text));
  const same = sent.filter((texts) => measured.every(({ match }) => texts.some((text) => match?.(text))));
  const [first, ...others] = sent
    .filter((texts) => !same.includes(texts))
    .map((texts) => texts.join("\n"))
    .filter((text) => measured.every(({ lines }) => isAlike(lines, text)));
  if (first === undefined)
    return same.length > 0
      ? {
          isConfirmed: true,
          message: `The application sends the prompt as it was measured, in ${count(same.length, "call")}.`,
        }
      : {
          isConfirmed: false,
          message: `The prompt as it is now is in none of ${count(sent.length, "call")}. Save it, and check that the command runs the source and not an old build.`,
        };
  const lacking = measured.flatMap(({ sentLines }) => sentLines).find((line) => !first.includes(line));
  const how = lacking === undefined ? "Its white space or its order differs." : `It lacks "${excerptOf(lacking, 80)}".`;
  return {
    isConfirmed: false,
    message: `The application sends another text than was measured, in ${count(others.length + 1, "call")}. ${how}`,
  };
}
