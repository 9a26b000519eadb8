import type { JsonObject } from "../../../base/json";
import type { Draft } from "../reading";
import type { Subject } from "./subject";

/** What a call says about its schema or tool. Where the definition gives a `name` or `strict`, that comes first. */
export interface Options {
  name: string | undefined;
  method: string | undefined;
  strict: boolean | undefined;
  /** What the call alone sets. */
  callStrict: boolean | undefined;
}

/** What an SDK sends, with each description still marked with the text that it came from. */
export interface Sent {
  name: string;
  /** Holds the key `description`, if that is sent. */
  about?: Draft;
  schema: Draft;
  strict: boolean | null;
  sentAs: "response_format" | "tool" | "json_object";
  extra?: JsonObject;
}

/** How one SDK of one language sends a response schema and a tool. */
export interface Sdk {
  format(subject: Subject, options: Options): Sent;
  tool(subject: Subject, options: Options): Sent;
}

export const JSON_MODE: Sent = { name: "response", schema: {}, strict: null, sentAs: "json_object" };

/** The key of the body that makes the model call one tool. */
export function forcing(name: string): JsonObject {
  return { tool_choice: { type: "function", function: { name } } };
}
