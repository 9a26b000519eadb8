import { readTextFile } from "../../base/files/text-file";
import { isObject, type Json } from "../../base/json";
import { type Location, Problem } from "../../base/problem";
import { parseYaml } from "../../base/yaml";
import type { KeyPath } from "../../base/yaml/value";
import { faultsOf, type SettingFault } from "./errors";
import { type SuiteSettings, suiteSchema } from "./index";

/** A suite file, parsed and checked, that can still say on which line each setting stands. */
export interface SuiteFile {
  file: string;
  settings: SuiteSettings;
  /** Where the setting at a key path stands, or else the nearest one above it. */
  at(...path: PropertyKey[]): Location;
}

export async function readSuiteFile(file: string): Promise<SuiteFile> {
  return parseSuite((await readTextFile(file)).text, file);
}

export function parseSuite(text: string, file: string): SuiteFile {
  const { value, at } = parseYaml(text, file, { spelled: keepsSpelling });
  const { settings, faults } = checkSettings(value);
  if (settings) return { file, settings, at };
  throw new Problem(faults[0]?.message ?? "This suite is not valid.", at(...(faults[0]?.path ?? [])));
}

/** The keywords of a JSON Schema, where `0.0` must stay a number. */
const SCHEMA_NUMBERS = /^(?:minimum|maximum|exclusiveMinimum|exclusiveMaximum|multipleOf|const|enum)$/;

/** In cases, a sheet's name and what checks compare with, `007` and `1.10` are text, as they are in a table. */
export function keepsSpelling([section, , option, ...inner]: KeyPath): boolean {
  const isInSchema = SCHEMA_NUMBERS.test(inner.findLast((step) => typeof step === "string") ?? "");
  return (
    section === "data" ||
    section === "values" ||
    section === "sheet" ||
    (section === "checks" && ((option === "value" && !isInSchema) || option === "name"))
  );
}

/** A suite's settings, or else all that is wrong with them, the likeliest cause first. */
export function checkSettings(value: Json): { settings?: SuiteSettings; faults: SettingFault[] } {
  if (!isObject(value) || ("messages" in value && !("prompt" in value))) {
    const message = 'This is not a suite. One starts with "prompt: FILE", and "burnish init FILE" writes one.';
    return { faults: [{ path: [], on: "key", message }] };
  }
  const parsed = suiteSchema.safeParse(value, { reportInput: true });
  if (!parsed.success) return { faults: faultsOf(parsed.error.issues) };
  const { target = 1, evaluator } = parsed.data;
  if (evaluator?.unbounded || (target > 0 && target <= 1)) return { settings: parsed.data, faults: [] };
  return {
    faults: [{ path: ["target"], on: "value", message: '"target" must be a score over 0 and at most 1, such as 0.9.' }],
  };
}
