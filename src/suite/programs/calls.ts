import { mean } from "../../base/lists";
import { Problem, suggest } from "../../base/problem";
import { dialogue } from "../../programs/dialogue";
import { GOAL, goalIn, scriptIn, TURNS } from "../../programs/dialogue/users";
import type { Program } from "../../programs/program";
import { signatureProgram } from "../../programs/signatures";
import { formatFieldType, parseSignature, toFieldType } from "../../programs/signatures/fields";
import { singleCall } from "../../programs/single-call";
import type { SuiteData } from "../cases/data";
import { readParts } from "../parts";
import type { SuiteFile } from "../schema/parse";
import type { ProgramReader } from "./kind";
import { readTools, type SuiteTools } from "./tools";

/** The programs that send one prompt: once, in a loop with tools, through a conversation, or under a signature. */

const MAX_TURNS = 4;

export const readPromptProgram: ProgramReader = async (suite, data, reading) => {
  const { tools: setting } = suite.settings;
  const tools = setting && (await readTools(suite, setting, data.rows, reading));
  const { messages, descriptions, schema } = await readParts(suite, data, reading, tools?.descriptions);
  const callOn = (columns: readonly string[], input: string | undefined): Program =>
    singleCall({ parts: messages, columns, input, format: schema?.format });
  const calls = {
    plain: callOn(data.columns, data.input),
    opening: (column: string) => callOn([...data.columns, column], column),
  };
  const [lone, other] = messages;
  const isDemoted = lone?.role === "system" && !other && calls.plain.roles.get(lone.name) === "user";
  return {
    parts: [...messages, ...descriptions, ...(tools?.descriptions ?? [])],
    messages,
    program: withDialogue(suite, data, calls, tools),
    notices: [
      ...(isDemoted && !data.columns.some((column) => column === TURNS || column === GOAL)
        ? [
            'This is a system prompt, and no column is the user\'s message, so it is sent as that. Name the column, as in "input: COLUMN".',
          ]
        : []),
      ...(schema?.notices ?? []),
      ...(tools?.notices ?? []),
    ],
  };
};

export interface DialogueCalls {
  plain: Program;
  /** The same call, with a column as the user's message. */
  opening(column: string): Program;
}

/** The plain call, or if there are tools or the cases have turns, the dialogue that starts with that call. */
export function withDialogue(
  suite: SuiteFile,
  data: SuiteData,
  { plain, opening: openingOn }: DialogueCalls,
  tools: (Pick<SuiteTools, "toolbox"> & Partial<Pick<SuiteTools, "permissions">> & { answerTool?: string }) | undefined,
): Program {
  const { tools: setting, maxTurns = MAX_TURNS } = suite.settings;
  // In an imported suite, or a prompt that uses them, "turns" and "goal" are variables like any other.
  const own = [TURNS, GOAL].filter((column) => data.columns.includes(column) && !plain.columns.includes(column));
  const talks =
    own.length > 0 &&
    !("rows" in suite) &&
    (own.includes(TURNS) || suite.settings.maxTurns !== undefined || plain.columns.length === 0);
  if (!tools && !talks) return plain;

  const column = data.input ?? "input";
  const opening = talks ? openingOn(column) : plain;
  const lengths = data.rows.map(({ values, location }) => {
    const [scripted, simulated] = [scriptIn(values).length + Number(Boolean(values[column])), goalIn(values) !== ""];
    if (talks && scripted === 0 && !simulated)
      throw new Problem(`This case has no "${TURNS}" and no "${GOAL}". Give it one, or remove it.`, location);
    return talks
      ? {
          turns: simulated ? Math.max(maxTurns, scripted) : scripted,
          ofUser: simulated ? Math.max(0, maxTurns - scripted) : 0,
        }
      : { turns: 1, ofUser: 0 };
  });
  const maxSteps = setting?.maxSteps ?? 1;
  return {
    ...opening,
    ...dialogue({
      opening,
      toolbox: tools?.toolbox,
      answerTool: tools?.answerTool,
      maxSteps,
      style: setting?.textCalls ? "text" : "native",
      turns: talks ? { column, most: maxTurns } : undefined,
    }),
    columns: [...opening.columns.filter((each) => !talks || data.columns.includes(each)), ...(talks ? own : [])],
    optional: talks ? [...opening.optional, column, ...own] : opening.optional,
    calls: {
      usual: Math.ceil(mean(lengths.map(({ turns, ofUser }) => turns * Math.min(2, maxSteps) + ofUser)) ?? 1),
      most: lengths.reduce((most, { turns, ofUser }) => Math.max(most, turns * maxSteps + ofUser), maxSteps),
    },
    simulates: lengths.some(({ ofUser }) => ofUser > 0),
    permissions: tools?.permissions,
  };
}

export const readSignatureProgram: ProgramReader = async (suite, data, reading) => {
  const { signature: { fields = "", style = "predict" } = {}, tools: setting } = suite.settings;
  const refuse = (why: string): Problem => new Problem(why, suite.at("signature"));
  const signature = parseSignature(fields);
  if (typeof signature === "string") throw refuse(signature);
  if ((style === "react") !== (setting !== undefined))
    throw refuse('The style "react" and "tools" go together. Give both, or neither.');
  for (const field of signature.inputs) {
    if (!data.columns.includes(field.name))
      throw refuse(`The cases have no column "${field.name}". ${suggest(field.name, data.columns)}`);
    const misfit = data.rows.find(({ values }) => toFieldType(values[field.name], field) === undefined);
    if (misfit)
      throw new Problem(`"${field.name}" must be ${formatFieldType(field)}, as the signature says.`, misfit.location);
  }
  const tools = setting && (await readTools(suite, setting, data.rows, reading));
  const { messages } = await readParts(suite, data, reading, tools?.descriptions);
  const program = signatureProgram({
    ...signature,
    parts: messages,
    columns: data.columns,
    style,
    toolbox: tools?.toolbox,
    maxSteps: setting?.maxSteps ?? 1,
  });
  return {
    program: { ...program, permissions: tools?.permissions },
    parts: [...messages, ...(tools?.descriptions ?? [])],
    messages,
    notices: tools?.notices,
  };
};
