import { asText, type Json, type JsonObject } from "../../../base/json";
import type { Case, Row } from "../../../cases/case";
import type { Message } from "../../../providers/provider";
import { filled } from "../values";

/** Cases that build on earlier ones, through `storeOutputAs` or the variable `_conversation`. */

export const CONVERSATION = "_conversation";

/** A case that has been sent. `output` is its `reply` after any transform. */
export interface SentCase {
  on: Case;
  messages: Message[];
  reply: Json;
  output: Json;
}

export function isChained(rows: readonly Row[], template: string): boolean {
  return template.includes(CONVERSATION) || rows.some(({ grading }) => grading?.steps?.storeOutputAs);
}

const conversationOf = ({ grading }: Pick<Row, "grading">): string | undefined => grading?.steps?.conversationId;

/** The cases whose outputs a case may use, in order. */
export function earlierOf(on: Case, rows: readonly Row[], template: string): Case[] {
  const talks = template.includes(CONVERSATION);
  return rows
    .slice(0, on.id)
    .flatMap((row, id) =>
      row.grading?.steps?.storeOutputAs || (talks && conversationOf(row) === conversationOf(on))
        ? { ...row, id, input: "", expected: undefined }
        : [],
    );
}

/** A case's variables, with those that the earlier cases give it. A case that failed gives none. */
export function valuesAfter(on: Case, earlier: readonly (SentCase | undefined)[]): JsonObject {
  const turns = earlier.filter((turn) => turn !== undefined);
  if (turns.length === 0) return on.values;
  const stored: JsonObject = Object.fromEntries(
    turns.flatMap(({ on: { grading }, output }) =>
      grading?.steps?.storeOutputAs ? [[grading.steps.storeOutputAs, output]] : [],
    ),
  );
  const own = Object.entries(on.values).map(([name, value]) => [
    name,
    typeof value === "string" ? filled(value, stored) : value,
  ]);
  const conversation = turns
    .filter((turn) => conversationOf(turn.on) === conversationOf(on))
    .map(({ messages, reply }) => {
      const input = asText(messages.at(-1)?.content ?? "");
      return {
        prompt: messages.length > 1 ? messages.map(({ role, content }) => ({ role, content })) : input,
        input,
        output: reply,
      };
    });
  return { ...Object.fromEntries(own), ...stored, [CONVERSATION]: conversation };
}
