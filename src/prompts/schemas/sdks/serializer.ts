import type { JsonObject } from "../../../base/json";
import type { MarkedSchema } from "../reading";
import type { UserSchema } from "./user-schema";

/** The options for one schema or tool. A `name` or `strict` in the definition overrides the call's. */
export interface SerializeOptions {
  name: string | undefined;
  method: string | undefined;
  strict: boolean | undefined;
  /** The `strict` that the call itself sets, whatever the definition says. */
  callStrict: boolean | undefined;
}

/** What an SDK sends, with each description still marked with the text that it came from. */
export interface SerializedSchema {
  name: string;
  /** The marked `description` of the schema or tool, if the SDK sends one. */
  about?: MarkedSchema;
  schema: MarkedSchema;
  strict: boolean | null;
  sentAs: "response_format" | "tool" | "json_object";
  extra?: JsonObject;
}

/** How one SDK of one language sends a response schema and a tool. */
export interface SchemaSerializer {
  format(userSchema: UserSchema, options: SerializeOptions): SerializedSchema;
  tool(userSchema: UserSchema, options: SerializeOptions): SerializedSchema;
}

export const JSON_MODE: SerializedSchema = { name: "response", schema: {}, strict: null, sentAs: "json_object" };

/** The key of the body that makes the model call one tool. */
export function forcing(name: string): JsonObject {
  return { tool_choice: { type: "function", function: { name } } };
}
