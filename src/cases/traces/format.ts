import { unflattened, valueAtPath } from "../../base/dotted-path";
import { isObject, type Json, type JsonObject } from "../../base/json";
import { markedIfStructure } from "../../base/large-integers";

/** What a format of traces implements, and what its readers share. */

export interface TraceFormat {
  /** Completes "Read as …". */
  name: string;
  /** `undefined` if the record is not in this format. A table's row comes with JSON as text in its cells. */
  spansIn(record: JsonObject): TraceSpan[] | undefined;
}

/** One step of a trace. A step that is no model call may still say whose conversation it was, and how it was rated. */
export interface TraceSpan {
  trace?: Json;
  conversation?: Json;
  user?: Json;
  /** Scores by their names. */
  ratings?: JsonObject;
  /** Throws `UnreadableCall`. */
  call?(): LoggedCall;
  /** Further columns of the call's case. */
  columns?: JsonObject;
  /** What dotted paths start from, if that is not the whole record. */
  source?: JsonObject;
}

/** A model call as a tool logged it. */
export interface LoggedCall {
  /** A request's body, or only its messages. */
  input: Json | undefined;
  output: Json | undefined;
  /** Settings of the request, among other keys. */
  settings?: JsonObject;
  model?: Json;
  /** Whose service the trace says was called. */
  vendor?: Json;
}

/** Says why one call cannot be replayed, and what to do. The file's other calls are still read. */
export class UnreadableCall extends Error {}

/** The first of these paths that has a value. An empty cell has none. */
export function fieldOf(record: Json | undefined, ...paths: string[]): Json | undefined {
  for (const path of paths) {
    const value = valueAtPath(record, path, markedIfStructure);
    if (value !== undefined && value !== null && value !== "") return markedIfStructure(value);
  }
  return undefined;
}

/** The object under a key, which a table may have as one cell or as a column for each of its keys. */
export function objectOf(record: JsonObject, ...keys: string[]): JsonObject {
  return (
    keys.map((key) => (Object.hasOwn(record, key) ? fieldOf(record, key) : unflattened(record, key))).find(isObject) ??
    {}
  );
}

export function objectsOf(value: Json | undefined): JsonObject[] {
  return Array.isArray(value) ? value.filter(isObject) : [];
}

const CONVERSATION_KEYS = ["conversation_id", "thread_id", "session_id", "conversationId", "threadId", "sessionId"];

/** The ids that applications commonly put in a call's metadata. */
export function idsIn(metadata: Json | undefined): Pick<TraceSpan, "conversation" | "user"> {
  return { conversation: fieldOf(metadata, ...CONVERSATION_KEYS), user: fieldOf(metadata, "user_id", "userId") };
}
