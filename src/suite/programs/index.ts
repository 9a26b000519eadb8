import { Problem } from "../../base/problem";
import type { Data } from "../data";
import type { Reading } from "../parts";
import type { SuiteSettings } from "../schema";
import type { SuiteFile } from "../settings";
import { prompted, signed } from "./calls";
import type { Assembly, ProgramKind } from "./kind";
import { own } from "./own";
import { stepped } from "./pipeline";
import { triggered } from "./trigger";

type Key = keyof SuiteSettings;

/** Each kind by the key that picks it, with the other keys of this table that it goes with. */
const KINDS: [Key, ProgramKind, Key[]][] = [
  ["program", own, []],
  ["steps", stepped, []],
  ["trigger", triggered, []],
  ["signature", signed, ["tools"]],
  ["tools", prompted, ["schema"]],
  ["schema", prompted, []],
];
export const PROGRAM_KEYS: readonly Key[] = KINDS.map(([key]) => key);

/** A suite's program, ready to run. Each part has the role that it is sent in. */
export interface Built extends Required<Assembly> {
  /** The columns that reach the model and tell one case from another. */
  shown: string[];
}

export async function buildProgram(suite: SuiteFile, data: Data, reading: Reading): Promise<Built> {
  const { values: constants = {} } = suite.settings;
  const [[key, kind = prompted, partners = []] = [], ...others] = KINDS.filter(
    ([each]) => suite.settings[each] !== undefined,
  );
  const [clash] = others.find(([other]) => !partners.includes(other)) ?? [];
  if (clash) throw new Problem(`"${key}" and "${clash}" do not go together. Remove one.`, suite.at(clash));

  const { program, messages, notices = [], ...assembly } = await kind(suite, data, reading);
  const parts = assembly.parts.map((part) =>
    part.role === "description" ? part : { ...part, role: program.roles.get(part.name) },
  );
  const twice = parts.find(({ name }, at) => parts.findIndex((other) => other.name === name) !== at);
  if (twice)
    throw new Problem(
      `Two parts are named "${twice.name}". Give the prompt another name, as in "prompt: { system: FILE }".`,
      suite.at("prompt"),
    );
  // A constant tells one case from another no more than the prompt's own words do.
  const shown = program.columns.filter(
    (column) =>
      !Object.hasOwn(constants, column) || data.rows.some(({ values }) => values[column] !== constants[column]),
  );
  return { parts, messages, program, shown, notices: [...parts.flatMap((part) => part.notices), ...notices] };
}
