import { existsSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import path from "node:path";
import { Document, isCollection, isMap, isScalar, visit } from "yaml";
import { cannotWrite } from "../../base/files/write-out";
import { Problem } from "../../base/problem";
import { type Place, relativePath, spellPlace } from "../../prompts/place";
import { defined, layered, requestSettingsOf } from "../../providers/settings/request-settings";
import { type ModelSetting, modelSchema } from "../../providers/settings/schema";
import type { SuiteDraft } from "../schema";
import { parseSuite } from "../schema/parse";

/** What a user chooses for a new suite. `data` is an absolute path. */
export interface NewSuiteChoices
  extends Pick<
    SuiteDraft,
    | "input"
    | "expected"
    | "checks"
    | "model"
    | "budget"
    | "values"
    | "evaluator"
    | "objective"
    | "align"
    | "rules"
    | "flavours"
    | "trigger"
    | "template"
  > {
  data?: string;
  /** The column for each variable whose name does not say. */
  variables?: Record<string, string>;
  /** The whole conversation, if the prompt is one of several messages. */
  messages?: [name: string, Place][];
  schema?: Described;
  /** Where the application sends the prompt, the file of that call's tools, and its model's settings. */
  call?: Place;
  toolsFile?: string;
  settings?: ModelSetting;
}

/**
 * The place of a schema, or of one of a file's several tools. With `amongTools`, the model's choice of tool is what is
 * measured.
 */
export type Described = Place & { amongTools?: boolean };

/** The suite key that sends a schema or a tool with the prompt. For safety, tools start out with `run: false`. */
export function settingFor(
  described: Described,
  folder: string,
): { schema: string } | { tools: { file: string; run: boolean; maxSteps: number } } {
  return described.amongTools
    ? { tools: { file: relativePath(folder, described.file), run: false, maxSteps: 1 } }
    : { schema: spellPlace(described, folder) };
}

/** The comment that a new suite gets above each key. */
const NOTES: Record<string, string> = {
  call: "The request is read from here at each run. Its texts under `prompt` are optimized, and the rest is sent as it is.",
  template: "How your application fills the prompt, which decides what a candidate must escape.",
  selections: "The prompt is found by the text right before it.",
  schema: "It is sent as the response format, and its descriptions are optimized with the prompt.",
  tools: "A case's answer names the tool to call. For a whole loop, set `run` and raise `maxSteps`.",
  trigger:
    "A case's answer says whether its input should pick the skill: yes or no. Add `others` for the skills that compete with it.",
  rules: "The judge grades each reply by these. The first prompt is written from them.",
  flavours: "Levels, each with flavours, each with rules of its own. Cases are drafted for every combination.",
  data: "A third of the cases is held out, to test the winner on.",
  evaluator: "It reads { candidate } as JSON and answers { score }. Its other keys are feedback.",
  align: "Add `costs` to weigh mistakes, and `scores` to say what each label is worth in a check.",
  checks: "equals, contains, regex, fields or llm-rubric.",
  model: "As in production, with its `maxTokens` and `temperature`. A stronger `reflector` can propose the changes.",
  budget: "light, medium or heavy, or any of { calls, usd, minutes }.",
};

export async function writeSuite(file: string, place: Place, { data, ...choices }: NewSuiteChoices): Promise<void> {
  const folder = path.dirname(file);
  const { messages = [], schema, call, toolsFile } = choices;
  const model = withSettings(choices.model, choices.settings);
  const draft: SuiteDraft = {
    prompt:
      messages.length > 1
        ? Object.fromEntries(messages.map(([name, message]) => [name, spellPlace(message, folder)]))
        : spellPlace(messages[0]?.[1] ?? place, folder),
    call: call && spellPlace(call, folder),
    template: choices.template,
    ...(toolsFile && settingFor({ file: toolsFile, amongTools: true }, folder)),
    ...(schema && settingFor(schema, folder)),
    trigger: choices.trigger,
    selections: place.anchor && place.name !== undefined ? { [place.name]: place.anchor } : undefined,
    objective: choices.objective,
    rules: choices.rules,
    flavours: choices.flavours,
    evaluator: choices.evaluator,
    data: data && relativePath(folder, data),
    variables: choices.variables,
    values: choices.values,
    input: choices.input,
    expected: choices.expected,
    align: choices.align,
    checks: choices.checks ?? (schema?.amongTools && data ? ["tool-calls"] : undefined),
    model: typeof model === "object" && model.path ? { ...model, path: nearOrAbsolute(folder, model.path) } : model,
    budget: choices.budget,
  };
  const text = annotated(draft);
  parseSuite(text, file);
  await createFile(file, text);
}

/** The call's own model, or the user's choice with the call's settings. Its protocol is read from the call at each run. */
function withSettings(chosen: SuiteDraft["model"], ofCall: ModelSetting | undefined): SuiteDraft["model"] {
  const call = ofCall && defined({ ...ofCall, api: undefined });
  if (!call || chosen === undefined) return call ?? chosen;
  const own = modelSchema.parse(chosen);
  if (own.name === call.name && own.baseUrl === call.baseUrl && (own.provider ?? call.provider) === call.provider)
    return call;
  const { headers, ...settings } = requestSettingsOf(call);
  return { name: own.name, ...layered(settings, own) };
}

function nearOrAbsolute(folder: string, file: string): string {
  const relative = relativePath(folder, file);
  return relative.startsWith("../../") ? file : relative;
}

function annotated(draft: SuiteDraft): string {
  const document = new Document(draft);
  const budget = document.get("budget", true);
  if (isCollection(budget)) budget.flow = true;
  // Quotes show exactly where an anchor's white space begins and ends.
  visit(document, {
    Pair(_, { key, value }) {
      if (isScalar(key) && isScalar(value) && (key.value === "after" || key.value === "before"))
        value.type = "QUOTE_DOUBLE";
    },
  });
  for (const { key } of isMap(document.contents) ? document.contents.items : []) {
    const notes = draft.evaluator ? { ...NOTES, model: "It proposes the changes." } : NOTES;
    const note = isScalar(key) ? new Map(Object.entries(notes)).get(String(key.value)) : undefined;
    if (isScalar(key) && note) Object.assign(key, { commentBefore: ` ${note}`, spaceBefore: true });
  }
  return document.toString({ lineWidth: 0, doubleQuotedAsJSON: true });
}

/** A column name for a variable, which may be any expression. */
export function columnNameFor(variable: string): string {
  return variable.replace(/[^\p{L}\p{N}_.-]+/gu, "_").replace(/^_|_$/g, "");
}

/** A table with only its header, for the user to fill in. */
export async function writeEmptyCases(file: string, variables: readonly string[]): Promise<void> {
  const columns = variables.filter((name) => name !== "expected").map(columnNameFor);
  await createFile(file, `${[...(columns.length > 0 ? columns : ["input"]), "expected"].join(",")}\n`);
}

export async function createFile(file: string, text: string): Promise<void> {
  if (existsSync(file)) throw new Problem("This file is there already. Edit it, or delete it to start over.", { file });
  await writeFile(file, text, { flag: "wx" }).catch((error: unknown) => {
    throw cannotWrite(file, error);
  });
}
