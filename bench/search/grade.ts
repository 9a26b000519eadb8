import type { Grade } from "../../src/checks/check";
import { defaultChecks } from "../../src/checks/table";
import type { Row } from "./tasks";

/** Every side is scored, and given feedback, by the check that a suite with no `checks` would use. */
export async function grade({ input, expected }: Row, output: string): Promise<Grade> {
  const [check] = defaultChecks([expected]);
  if (!check) throw new Error(`No check suits the answer to "${input}".`);
  return check.kind.grade(output, expected, {
    case: { id: 0, values: { input }, input, expected, location: { file: "" } },
    judge: () => Promise.reject(new Error("The default checks ask no judge.")),
  });
}
