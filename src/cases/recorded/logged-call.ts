import type { JsonObject } from "../../base/json";
import type { RecordedCall } from "../case";
import { UnreadableCall } from "../traces/format";
import { loggedCallOf } from "../traces/formats/chat-log";
import { wireCallOf } from "../traces/request";
import { recordedCallOf } from "./line";

/** The request behind a row of a chat log: its messages, and the settings beside them. */
export function callOfChat(values: JsonObject, messages: JsonObject[]): RecordedCall {
  try {
    const { api, request } = wireCallOf(loggedCallOf(values, { messages }));
    return recordedCallOf({ api, request });
  } catch (error) {
    if (!(error instanceof UnreadableCall)) throw error;
    return recordedCallOf({ api: "chat", request: { messages } });
  }
}
