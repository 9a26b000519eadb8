import * as z from "zod";
import { type Json, parseExactJson } from "../../base/json";
import { Problem } from "../../base/problem";
import type { Case } from "../../cases/case";
import { valueFor } from "../../checks/check";
import { kindOf } from "../../checks/table";
import { checkSchema } from "../schema/checks";
import { faultsOf } from "../schema/errors";
import { asCaseCheck } from "./validate";

/** The column in which a case brings checks of its own: a list, or in a table its JSON. */
export const CHECKS_COLUMN = "checks";

function listIn(cell: Json | undefined): Json | undefined {
  return typeof cell === "string" && cell.trim().startsWith("[")
    ? (parseExactJson(cell) ?? cell)
    : Array.isArray(cell)
      ? cell
      : undefined;
}

/**
 * Adds the checks in a case's `checks` column. Only cases written in `suiteFile` may run code, since a data file often
 * comes from elsewhere.
 */
export function withOwnChecks(on: Case, suiteFile: string): Case {
  const list = listIn(on.values[CHECKS_COLUMN]);
  if (list === undefined) return on;
  const parsed = z.array(checkSchema).safeParse(list, { reportInput: true });
  const refuse = (why: string | undefined): Problem =>
    new Problem(`In this case's "${CHECKS_COLUMN}": ${why}`, on.location);
  if (!parsed.success)
    throw refuse(
      typeof list === "string"
        ? 'It must be a JSON list, such as [{"type": "contains", "value": "Oslo"}].'
        : faultsOf(parsed.error.issues)[0]?.message,
    );

  const checks = parsed.data.map((setting) => {
    const kind = kindOf(setting.type);
    if (setting.when ?? setting.weightBy ?? setting.batch)
      throw refuse('"when", "weightBy" and "batch" are for the suite\'s own checks. Remove them.');
    if (kind.permission && on.location.file !== suiteFile)
      throw refuse(
        `A data file may not hold a "${setting.type}" check. Move it to the suite, and pick its cases with "when".`,
      );
    const check = asCaseCheck(setting, setting.name ?? `${setting.type} (own)`);
    return { ...check, value: valueFor({ kind, value: check.value ?? (kind.valueIsOptional ? null : undefined) }, on) };
  });
  return { ...on, grading: { checks } };
}
