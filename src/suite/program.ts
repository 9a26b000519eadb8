import type { Program } from "../programs/program";
import { singleCall } from "../programs/single-call";
import type { Part } from "../prompts/part";
import type { Data } from "./data";
import { type Reading, readParts } from "./parts";
import type { SuiteFile } from "./settings";

/** A suite's prompt, ready to be sent. */
export interface Built {
  /** Each with the role that it is sent in. */
  parts: Part[];
  messages: Part[];
  program: Program;
  /** The columns that reach the model and tell one case from another. */
  shown: string[];
  notices: string[];
}

export async function buildProgram(suite: SuiteFile, data: Data, reading: Reading): Promise<Built> {
  const { values: constants = {} } = suite.settings;
  const { messages, descriptions, schema } = await readParts(suite, data, reading);
  const program = singleCall({ parts: messages, columns: data.columns, input: data.input, format: schema?.format });
  // A constant tells one case from another no more than the prompt's own words do.
  const shown = program.columns.filter(
    (column) =>
      !Object.hasOwn(constants, column) || data.rows.some(({ values }) => values[column] !== constants[column]),
  );
  const parts = [...messages.map((part) => ({ ...part, role: program.roles.get(part.name) })), ...descriptions];
  const notices = [...parts.flatMap((part) => part.notices), ...(schema?.notices ?? [])];
  return { parts, messages, program, shown, notices };
}
