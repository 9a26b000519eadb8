import type { JsonObject } from "../../base/json";
import { Problem } from "../../base/problem";
import type { RecordedCall, Row } from "../case";
import { UnreadableCall } from "../traces/format";
import { loggedCallOf } from "../traces/formats/chat-log";
import { wireCallOf } from "../traces/request";
import { recordedCallOf } from "./line";
import { allTextsIn, type RecordedTurn } from "./turns";

/** The request behind a row of a chat log: its messages, and the settings beside them. */
export function callOfChat({ values, location }: Row, messages: JsonObject[]): RecordedCall {
  try {
    const { api, request } = wireCallOf(loggedCallOf(values, { messages }));
    return recordedCallOf({ api, request });
  } catch (error) {
    if (!(error instanceof UnreadableCall)) throw error;
    throw new Problem(`This request cannot be read: ${error.message}.`, location);
  }
}

/** The texts that a row's request holds, whether it is a recorded call or a chat log's. */
export const textsSentBy = ({ call, logged = [], values }: Row): RecordedTurn["texts"] =>
  allTextsIn(call?.request ?? [logged, (values.model && values.system) ?? null]);
