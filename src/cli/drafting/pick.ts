import { count } from "../../base/text/wording";
import { type PickOptions, pickCases } from "../../features/drafting/pick";
import { EXIT } from "../exit-codes";
import { print, printJson } from "../terminal";

export async function pick(file: string, flags: PickOptions & { json?: boolean }): Promise<number> {
  const { rows, of } = await pickCases(file, flags);
  if (flags.json) printJson(rows);
  else print(`Wrote ${rows.length} of ${count(of, "case")} to ${flags.out}.`);
  return EXIT.done;
}
