import * as z from "zod";
import { asText, type JsonObject } from "../../base/json";
import { callAt } from "../../cases/recorded/routes";
import { turnsIn } from "../../cases/recorded/turns";
import type { Answer } from "../../providers/answer";
import { CallError } from "../../providers/call-error";
import type { ChatRequest, Message } from "../../providers/provider";
import type { Api } from "../../providers/settings/options";
import { unpackedBody } from "../../providers/shared/packed-body";
import { recordedLimitOf } from "../../providers/shared/recorded";
import { isPlainChat, translatedChat } from "./translate/chat";
import { translatedResponses } from "./translate/responses";
import type { TranslatedRequest } from "./translate/shared";

/** Turns what a program sends into a request for the gate, and the gate's answer into what the program expects. */

export interface ProxiedRequest {
  chatRequest: ChatRequest;
  /** A JSON body, or the text of a stream. */
  reply(answer: Answer): string;
}

const TRANSLATIONS: Partial<Record<Api, (body: JsonObject) => TranslatedRequest>> = {
  chat: translatedChat,
  responses: translatedResponses,
};

/** Without `relays`, every request is translated, as in the runs that recorded no protocols. */
export function proxiedRequest(path: string, body: JsonObject, relays: boolean): ProxiedRequest {
  if (path.endsWith("/embeddings")) {
    const messages = [{ role: "user", content: asText(body.input ?? "") } as const];
    return { chatRequest: { messages, relayed: { api: "embeddings", body } }, reply: (answer) => wireOf(answer) };
  }
  const { api } = callAt(path) ?? {};
  if (!api)
    throw new CallError(
      "request",
      `The program called ${path}, and Burnish serves only the routes of chat models and of embeddings.`,
    );
  const translated = translation(api, body);
  if (typeof translated === "string") {
    const messages = turnsIn(body).map(
      ({ role, content }): Message => ({ role: role === "tool" ? "user" : role, content }),
    );
    const { temperature, top_p: topP } = z
      .object({ temperature: z.number().optional(), top_p: z.number().optional() })
      .catch({})
      .parse(body);
    return {
      chatRequest: {
        messages,
        parameters: { temperature, topP },
        limit: recordedLimitOf(body),
        relayed: { api, body, untranslatable: translated },
      },
      // Gemini is asked for its whole reply, which is a stream of one event.
      reply: (answer) => (path.includes(":streamG") ? eventsOf([JSON.parse(wireOf(answer))]) : wireOf(answer)),
    };
  }
  const isRelayed = relays && !(api === "chat" && isPlainChat(body));
  return {
    chatRequest: { ...translated.chatRequest, ...(isRelayed && { relayed: { api, body } }) },
    reply(answer) {
      const wire = answer.body === undefined ? undefined : wireOf(answer);
      // Some servers answer whole, whatever they are asked.
      if (wire !== undefined && isStream(wire) === (body.stream === true)) return wire;
      const reply = translated.reply(answer);
      return Array.isArray(reply)
        ? `${eventsOf(reply)}${api === "chat" ? "data: [DONE]\n\n" : ""}`
        : JSON.stringify(reply);
    },
  };
}

/** The request in Burnish's own form, or why it has none. */
function translation(api: Api, body: JsonObject): TranslatedRequest | string {
  try {
    return TRANSLATIONS[api]?.(body) ?? "Burnish translates only OpenAI's protocols";
  } catch (error) {
    if (!(error instanceof z.ZodError)) throw error;
    return `its "${error.issues[0]?.path.join(".")}" cannot be translated: ${error.issues[0]?.message}`;
  }
}

export const isStream = (reply: string): boolean => !/^\s*[[{]/.test(reply);

function wireOf({ body }: Answer): string {
  if (body === undefined)
    throw new CallError(
      "request",
      "This provider's stream cannot be passed on. Have the program ask for whole replies.",
    );
  return unpackedBody(body);
}

function eventsOf(events: readonly object[]): string {
  return events
    .map((event) => `${"type" in event ? `event: ${event.type}\n` : ""}data: ${JSON.stringify(event)}\n\n`)
    .join("");
}
