import type { Grade, GradeContext } from "../../src/checks/check";
import { defaultChecks } from "../../src/checks/table";
import type { Row } from "./tasks";

/** Every side is scored, and given feedback, by the check that a suite with no `checks` would use. */
export async function grade({ input, expected }: Row, output: string): Promise<Grade> {
  const on = { id: 0, values: { input }, input, expected, location: { file: "" } };
  const [check] = defaultChecks([on]);
  if (!check) throw new Error(`No check suits the answer to "${input}".`);
  // The default checks call no model and run nothing.
  return check.kind.grade(output, expected, { options: {} } as GradeContext);
}
