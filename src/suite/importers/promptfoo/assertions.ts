import * as z from "zod";
import { readTextFile } from "../../../base/files/text-file";
import { asText, type Json, type JsonObject } from "../../../base/json";
import type { CaseCheck } from "../../../cases/case";
import { CHECK_KINDS } from "../../../checks/table";
import { anyValue, child, fieldsOf, type ImportNode, locationOf, parsed, readNode } from "../entry";
import { filled } from "../values";
import { followedItems, type ImportContext, isReference, requiredFiles, STRUCTURED, whyUnread } from "./files";

/** A promptfoo assertion: given a case's variables, it returns that case's check. */
export type Assertion = (vars: JsonObject) => CaseCheck;

const assertionSchema = z.object({
  type: z.string(),
  value: anyValue,
  weight: z.number().min(0).optional(),
  threshold: z.number().min(0).optional(),
  metric: z.string().optional(),
  description: anyValue,
  config: z.json().optional(),
});

const TOKENIZED_DIFFERENTLY = /^(?:not-)?(?:rouge-l|meteor)$/;
const PLAIN_VARIABLE = /\{\{\s*(?!env\.)[\p{L}_][\p{L}\p{N}_.]*\s*\}\}/gu;
const TEMPLATE_TAG = /\{\{|\{%/;

export async function assertionsIn(list: ImportNode, context: ImportContext): Promise<Assertion[]> {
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
async function assertionOf(
  type: string,
  node: ImportNode,
  { folder, notices }: ImportContext,
): Promise<Assertion | string> {
  const kind = CHECK_KINDS.get(type);
  if (!kind) return "Burnish has no such check";
  if (child(node, "transform").value) return 'it checks what its "transform" gives, which Burnish does not run';
  const { weight, threshold, metric, config } = fieldsOf(node, assertionSchema, notices);
  const written = child(node, "value");
  const texts = [written.value].flat().filter((item) => typeof item === "string");
  const runs = kind.permission !== undefined;
  const unread = runs ? undefined : texts.filter(isReference).map(whyUnread).find(Boolean);
  if (unread) return `its value is not read, as ${unread}`;
  if (runs && !texts[0]) return "it has nothing to run";
  if (texts.some((text) => TEMPLATE_TAG.test(text.replace(PLAIN_VARIABLE, "")))) {
    return "its value has more template syntax than plain variables";
  }
  if (kind.judgeCalls && !written.value) return "it has no rubric";

  if (TOKENIZED_DIFFERENTLY.test(type))
    notices.add(locationOf(node), `"${type}" splits words differently from promptfoo's, so its score may differ.`);
  const value = runs ? (vars: JsonObject) => filled(texts[0] ?? "", vars, "") : await withFiles(written, folder);
  // promptfoo gives a threshold no meaning on a check that can only pass or fail.
  const graded = kind.judgeCalls || kind.readsThreshold || kind.passMark;
  return (vars) => {
    const own = value(vars);
    return {
      type,
      name: filled(metric || type, vars, ""),
      value: type.endsWith("llm-rubric") && own !== undefined ? asText(own) : own,
      weight,
      threshold: graded ? threshold : undefined,
      ...(runs && config !== undefined && { options: { config } }),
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
