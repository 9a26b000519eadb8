import path from "node:path";
import type { SuiteCheck } from "../checks/check";
import { usesOf } from "../checks/uses";
import type { Reach } from "../providers/permission";
import type { Suite } from "./suite";

/** What the suite's program and checks would run or call, each once. */
export function reachesOf({ file, checks, cases, program }: Suite): Reach[] {
  const own = checks.flatMap((check): Pick<SuiteCheck, "kind" | "value">[] =>
    "value" in check ? [check] : cases.flatMap((on) => usesOf(check, on)),
  );
  const reaches = own.flatMap(
    ({ kind, value }) => (typeof value === "string" && kind.reaches?.(value, path.dirname(file))) || [],
  );
  return [...new Map([...(program.reaches ?? []), ...reaches].map((reach) => [JSON.stringify(reach), reach])).values()];
}
