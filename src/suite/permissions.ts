import path from "node:path";
import type { SuiteCheck } from "../checks/check";
import { usesOf } from "../checks/uses";
import type { Permission } from "../providers/permission";
import type { Suite } from "./suite";

/** What the suite's program and checks would run or call, each once. */
export function permissionsOf({ file, checks, cases, program }: Suite): Permission[] {
  const own = checks.flatMap((check): Pick<SuiteCheck, "kind" | "value">[] =>
    "value" in check ? [check] : cases.flatMap((on) => usesOf(check, on)),
  );
  const ofChecks = own.flatMap(
    ({ kind, value }) => (typeof value === "string" && kind.permission?.(value, path.dirname(file))) || [],
  );
  return [
    ...new Map(
      [...(program.permissions ?? []), ...ofChecks].map((permission) => [JSON.stringify(permission), permission]),
    ).values(),
  ];
}
