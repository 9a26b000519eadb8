import path from "node:path";
import type { SourceStatement } from "../syntax/tree";
import { constant, type Guard, type LexicalScope, type Operation, type SymbolicValue, unknown } from "../values";
import { staticValue } from "../values/static";
import { counter, forEach } from "./guards";
import { attachNotice } from "./observations";
import type { Tracer } from "./tracer";

/** Loops over lists, over ranges of numbers, and on conditions. */

/** A loop over a longer range is not unrolled. */
const MOST_ROUNDS = 20;

/** `runBody` runs the body once, and returns the guards of each `break` that it reached. */
export function runLoop(
  tracer: Tracer,
  { target, over }: Extract<SourceStatement, { kind: "loop" }>,
  scope: LexicalScope,
  runBody: () => (readonly Guard[])[],
): void {
  const { guards, appended, observed } = tracer;
  const subject = over && tracer.evaluate(over, scope);
  const before = { appended: appended.length, calls: observed.calls.length };
  const hasSent = (): boolean =>
    observed.calls.slice(before.calls).some(({ callee }) => tracer.prompt.asksModel(callee));
  let [hasEnded, mayEnd] = [false, false];
  const round = (item: SymbolicValue): void => {
    if (hasEnded) return;
    if (target) tracer.assign(target, item, scope, true);
    const breaks = runBody();
    hasEnded = breaks.some((at) => at.every((guard) => guards.includes(guard)));
    mayEnd ||= breaks.length > 0 && !hasEnded;
  };
  const noticeOnAppended = (how: string): void => {
    const notice = `A loop in ${path.basename(scope.file)} ${how}.`;
    for (const value of hasSent() ? [] : appended.slice(before.appended)) attachNotice(tracer, value, notice);
  };

  const range = subject?.kind === "operation" && subject.operator === "range" ? subject : undefined;
  const [numbers, indexed] = [staticValue(range), range && listIndexedBy(range)];
  if (indexed) {
    const position = counter(tracer);
    forEach(tracer, indexed, () => round(position()));
  } else if (Array.isArray(numbers) && numbers.length <= MOST_ROUNDS) {
    // A loop that sends the prompt is a retry or an agent's loop, and only its first request is measured.
    for (const number of numbers) if (!hasSent() && tracer.fuel > 0) round(constant(Number(number)));
  } else if (subject && !range) forEach(tracer, subject, round);
  else {
    round(unknown("attempt"));
    if (!hasEnded) noticeOnAppended("runs as often as the running program decides. Burnish goes through it once");
    return;
  }
  if (mayEnd) noticeOnAppended("may stop early. Burnish goes through all of its list");
}

/** The list in `range(len(list))`. */
function listIndexedBy({ operands }: Operation): SymbolicValue | undefined {
  const [start, end] = operands.length === 1 ? [constant(0), ...operands] : operands;
  const isWhole =
    operands.length <= 2 && staticValue(start) === 0 && end?.kind === "operation" && end.operator === "len";
  return isWhole ? end.operands[0] : undefined;
}
