import { readTextFile } from "../../../base/files/text-file";
import { asText, type Json, type JsonObject } from "../../../base/json";
import { messageOf, Problem } from "../../../base/problem";
import type { CheckOptions } from "../../../cases/case";
import { OUTPUT_MARK } from "../../../checks/judges/own-prompt";
import { type ImportNode, locationOf } from "../entry";
import { filled } from "../values";
import { followed, type ImportContext, isReference, requiredFiles, whyUnread } from "./files";
import { hasLogic, messagesIn } from "./template";

/** A `rubricPrompt`: given a case's variables and its rubric, it returns the judge's messages. */
export type RubricPrompt = (vars: JsonObject, rubric: Json | undefined) => CheckOptions["judgePrompt"];

/** The prompt, or why Burnish cannot send it. */
export async function rubricPromptAt(node: ImportNode, { folder }: ImportContext): Promise<RubricPrompt | string> {
  const unread = isReference(node.value) && whyUnread(node.value);
  if (unread) return `its "rubricPrompt" is not read, as ${unread}`;
  const { value = "" } = await followed(node, folder);
  const text = isReference(value)
    ? (await readTextFile((await requiredFiles(value, node, folder))[0])).text
    : asText(value);
  try {
    const messages = messagesIn(text);
    if (messages.some(({ content }) => hasLogic(content)))
      return 'its "rubricPrompt" has more template syntax than plain variables';
    return (vars, rubric = "") =>
      messages.map(({ role, content }) => ({
        role,
        content: filled(content, { output: OUTPUT_MARK, rubric, ...vars }, ""),
      }));
  } catch (error) {
    throw new Problem(`This "rubricPrompt" cannot be read: ${messageOf(error)}. Correct it.`, locationOf(node));
  }
}
