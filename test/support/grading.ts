import { CHECK_KINDS } from "../../src/checks/table";

/** Grades one output. `judge` is the judge's reply, or a function of its question. */
export function graded(type, output, value, { judge = "", input = "in", options = {}, ...context } = {}) {
  const ask = async (request) => ({ text: typeof judge === "string" ? judge : judge(request), cutOff: false });
  return CHECK_KINDS.get(type).grade(output, value, {
    case: { input, values: {} },
    answer: { text: output },
    options,
    judge: ask,
    ...context,
  });
}
