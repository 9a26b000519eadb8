import type { Json } from "../../base/json";
import { nameOf, type SymbolicValue, type Unknown } from "../values";
import { byDefault, staticValue } from "../values/static";
import { type CallOptions, take } from "./options";

/** What only the options of Google's SDKs have. */

/** A member of one of the SDK's enums, such as `ThinkingLevel.LOW`, is its own name on the wire. */
export function enumValueOf({ library, key, args }: Unknown): string | undefined {
  return library && /\bgenai\b|^google\b/.test(library) && !args && key && /^[A-Z_]+$/.test(key) ? key : undefined;
}

/** The functions that a `Tool` declares. `null` for a tool that Google runs itself, and `undefined` for a function. */
export function declarationsIn(value: SymbolicValue): SymbolicValue | null | undefined {
  const isTool = value.kind === "unknown" && nameOf(value) === "Tool";
  const fields = value.kind === "mapping" ? value.entries : isTool ? value.args?.named.entries : undefined;
  if (!fields || fields.has("name")) return undefined;
  return fields.get("function_declarations") ?? fields.get("functionDeclarations") ?? null;
}

/** The `tool_choice` that a `tool_config` stands for. */
export function geminiToolChoiceOf(options: CallOptions): Json | undefined {
  const mode = staticValue(take(options, "mode"), (each) => enumValueOf(each) ?? byDefault(each));
  const names = staticValue(take(options, "allowed_function_names"), byDefault);
  const [only, other] = Array.isArray(names) ? names : [];
  if (typeof mode !== "string" || !/^(?:auto|any|none)$/i.test(mode)) return undefined;
  return only !== undefined && other === undefined ? { name: only } : mode.toLowerCase();
}
