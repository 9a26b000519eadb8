import * as z from "zod";
import { readTextFile } from "../../../base/files/text-file";
import { asText, type Json, type JsonObject } from "../../../base/json";
import type { CaseCheck } from "../../../cases/case";
import { CHECK_KINDS } from "../../../checks/table";
import type { ToolSpec } from "../../../providers/provider";
import { anyValue, child, fieldsOf, type ImportNode, locationOf, parsed, readNode } from "../entry";
import { filled } from "../values";
import {
  FUNCTION,
  followedItems,
  type ImportContext,
  isReference,
  requiredFiles,
  STRUCTURED,
  whyUnread,
} from "./files";
import { rubricPromptAt } from "./rubric-prompt";
import { hasLogic } from "./template";

/** A promptfoo assertion: given a case's variables, it returns that case's check. */
export type Assertion = (vars: JsonObject) => CaseCheck & { isNamed: boolean };

export interface AssertionContext extends ImportContext {
  tools: readonly ToolSpec[];
  /** That of the test, which an assertion's own replaces. */
  rubricPrompt?: ImportNode;
}

/** The checks that Burnish has under another name. */
const RENAMED: ReadonlyMap<string, string> = new Map([
  ["model-graded-closedqa", "llm-rubric"],
  ["model-graded-factuality", "factuality"],
  ["is-valid-openai-tools-call", "valid-tool-calls"],
  ["is-valid-openai-function-call", "valid-tool-calls"],
  ["is-valid-function-call", "valid-tool-calls"],
]);

const assertionSchema = z.object({
  type: z.string(),
  value: anyValue,
  weight: z.number().min(0).optional(),
  threshold: z.number().min(0).optional(),
  metric: z.string().optional(),
  description: anyValue,
  config: z.json().optional(),
  transform: z.string().optional(),
  rubricPrompt: anyValue,
});

const TOKENIZED_DIFFERENTLY = /^(?:not-)?(?:rouge-l|meteor)$/;

export async function assertionsIn(list: ImportNode, context: AssertionContext): Promise<Assertion[]> {
  const assertions: Assertion[] = [];
  for (const node of await followedItems(list, context.folder)) {
    const type = parsed(child(node, "type"), z.string());
    const read = await assertionOf(type, node, context);
    if (typeof read === "string") context.notices.add(locationOf(node), `The assertion "${type}" is not run: ${read}.`);
    else assertions.push(read);
  }
  return assertions;
}

/** The assertion, or why Burnish cannot run it. */
async function assertionOf(spelled: string, node: ImportNode, context: AssertionContext): Promise<Assertion | string> {
  const { folder, notices, tools } = context;
  const type = spelled.replace(/(?<=^(?:not-)?)(?!not-).+/, (name) => RENAMED.get(name) ?? name);
  const kind = CHECK_KINDS.get(type);
  if (!kind) return "Burnish has no such check";
  const { weight, metric, config, transform, ...fields } = fieldsOf(node, assertionSchema, notices);
  // A closed question's verdict is a pass or a fail, with no score in between.
  const threshold = spelled.endsWith("closedqa") ? 0 : fields.threshold;
  const schemas = Object.fromEntries(tools.map(({ name, parameters }) => [name, parameters]));
  const written = { ...child(node, "value"), ...(type.endsWith("valid-tool-calls") && { value: schemas }) };
  const texts = [written.value].flat().filter((item) => typeof item === "string");
  const runs = kind.permission !== undefined;
  const unread = texts
    .filter((text) => text.startsWith(FUNCTION) || text.startsWith("package:") || (!runs && isReference(text)))
    .map(whyUnread)
    .find(Boolean);
  if (unread) return `its value is not read, as ${unread}`;
  if (runs && !texts[0]) return "it has nothing to run";
  if (texts.some(hasLogic)) {
    return "its value has more template syntax than plain variables";
  }
  const ownPrompt = fields.rubricPrompt === undefined ? context.rubricPrompt : child(node, "rubricPrompt");
  if (ownPrompt && kind.judgeCalls && !spelled.endsWith("llm-rubric"))
    notices.add(locationOf(ownPrompt), `"rubricPrompt" is not used for "${spelled}": only for "llm-rubric".`);
  const judgePrompt =
    ownPrompt && spelled.endsWith("llm-rubric") ? await rubricPromptAt(ownPrompt, context) : undefined;
  if (typeof judgePrompt === "string") return judgePrompt;
  if (kind.judgeCalls && !kind.valueIsOptional && !written.value && !judgePrompt) return "it has no rubric";

  if (TOKENIZED_DIFFERENTLY.test(type))
    notices.add(locationOf(node), `"${type}" splits words differently from promptfoo's, so its score may differ.`);
  const value = runs ? (vars: JsonObject) => filled(texts[0] ?? "", vars, "") : await withFiles(written, folder);
  // promptfoo gives a threshold no meaning on a check that can only pass or fail.
  const graded = kind.judgeCalls || kind.readsThreshold || kind.passMark;
  const options = {
    ...(runs && config !== undefined && { config }),
    ...(transform && { transform }),
    ...(type.endsWith("llm-rubric") && threshold !== undefined && { needsPass: true }),
  };
  return (vars) => {
    const own = type.endsWith("answer-relevance") ? vars.query : value(vars);
    const all = { ...options, ...(judgePrompt && { judgePrompt: judgePrompt(vars, own) }) };
    return {
      type,
      name: filled(metric || spelled, vars, ""),
      isNamed: Boolean(metric),
      value: type.endsWith("llm-rubric") ? asText(own ?? "rubricPrompt") : own,
      weight,
      threshold: graded ? threshold : undefined,
      ...(Object.keys(all).length > 0 && { options: all }),
    };
  };
}

/**
 * Resolves an assertion's value. Files that it names are read once and not filled. Inline texts are filled for each
 * case.
 */
async function withFiles(node: ImportNode, folder: string): Promise<(vars: JsonObject) => Json | undefined> {
  const { value } = node;
  const contents = new Map<Json, Json>();
  for (const reference of [value].flat().filter(isReference)) {
    const [file] = await requiredFiles(reference, node, folder);
    contents.set(
      reference,
      STRUCTURED.test(file) ? (await readNode(file)).root : (await readTextFile(file)).text.trim(),
    );
  }
  return (vars) => {
    const resolved = (item: Json): Json =>
      contents.get(item) ?? (typeof item === "string" ? filled(item, vars, "") : item);
    if (value === undefined) return undefined;
    return Array.isArray(value) ? value.map(resolved) : resolved(value);
  };
}
