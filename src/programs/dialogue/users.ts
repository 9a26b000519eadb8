import { asText, type JsonObject, parseJson } from "../../base/json";
import { fill } from "../../prompts/templates/template";
import type { Ask } from "../../providers/answer";
import type { Step } from "../../runs/events";
import request from "./simulated-user.md";

/** The user's side of a conversation: a case's scripted turns, or a simulated user with the case's goal. */

export const TURNS = "turns";
export const GOAL = "goal";

export interface ConversationTurn {
  user: string;
  assistant: string;
}

/** A case's scripted turns: a list, a list as JSON text, or a single text. */
export function scriptIn(values: JsonObject): string[] {
  const cell = values[TURNS] ?? "";
  const list = typeof cell === "string" && cell.trim().startsWith("[") ? (parseJson(cell) ?? cell) : cell;
  return [list]
    .flat()
    .map(asText)
    .filter((turn) => turn.trim() !== "");
}

export function goalIn(values: JsonObject): string {
  return asText(values[GOAL] ?? "").trim();
}

/**
 * The user's next message, or `undefined` when the conversation is over. Scripted turns come first, and then the
 * simulated user continues if the case has a goal.
 */
export async function nextTurn(
  script: readonly string[],
  goal: string,
  soFar: readonly ConversationTurn[],
  maxTurns: number,
  ask: Ask,
): Promise<Step | undefined> {
  const scripted = script[soFar.length];
  if (scripted !== undefined) return { kind: "user", name: "user", input: "", output: scripted };
  if (goal === "" || soFar.length >= maxTurns) return undefined;
  const transcript =
    soFar.map(({ user, assistant }) => `You: ${user}\nAssistant: ${assistant}`).join("\n") || "(You start.)";
  const said = (await ask({ messages: [{ role: "user", content: fill(request, { goal, transcript }) }] })).text.trim();
  const isDone = /^\W*(?:DONE\W*)?$/i.test(said) || /\bDONE\W*$/.test(said);
  // A user who never speaks would leave nothing to score.
  if (isDone && soFar.length > 0) return undefined;
  return { kind: "user", name: "simulated user", input: "", output: isDone ? goal : said };
}
