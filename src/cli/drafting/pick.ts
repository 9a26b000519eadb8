import { count } from "../../base/text/wording";
import { type PickOptions, pickCases } from "../../features/drafting/pick";
import { EXIT } from "../exit-codes";
import { harmless, print, printJson, tell } from "../terminal";

export async function pick(file: string, flags: PickOptions & { json?: boolean }): Promise<number> {
  const { rows, of, by, notices } = await pickCases(file, flags);
  for (const notice of notices) tell(harmless(notice));
  if (flags.input === undefined && by.join() !== "input")
    tell(harmless(`Rows were told apart by "${by.join('" and "')}". --input names another column.`));
  if (flags.json) printJson(rows);
  else print(`Wrote ${rows.length} of ${count(of, "case")} to ${flags.out}.`);
  return EXIT.done;
}
