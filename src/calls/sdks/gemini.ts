import type { Json } from "../../base/json";
import { constant, nameOf, type SymbolicValue, type Unknown } from "../values";
import { byDefault, staticValue } from "../values/static";
import { type CallOptions, take } from "./options";

/** What only the options of Google's SDKs have. */

const isOfGoogle = ({ library = "" }: Unknown): boolean => /\bgenai\b|^google\b/.test(library);

/** A member of one of the SDK's enums, such as `ThinkingLevel.LOW`, is its own name on the wire. */
export function enumValueOf(value: Unknown): string | undefined {
  const { key, args } = value;
  return isOfGoogle(value) && !args && key && /^[A-Z_]+$/.test(key) ? key : undefined;
}

/** A `FunctionDeclaration` or a `Schema` of the Python SDK, as the mapping that it is sent as. */
export function asDeclared(value: SymbolicValue): SymbolicValue {
  if (value.kind === "list") return { ...value, items: value.items.map(asDeclared) };
  if (value.kind === "mapping")
    return { ...value, entries: new Map([...value.entries].map(([key, each]) => [key, asDeclared(each)])) };
  if (value.kind !== "unknown") return value;
  const member = enumValueOf(value);
  if (member !== undefined) return constant(member);
  if (!value.args || !isOfGoogle(value) || !/^(?:FunctionDeclaration|Schema)$/.test(nameOf(value))) return value;
  const onWire = (key: string): string =>
    key === "parameters_json_schema" ? "parameters" : key.replace(/_(\w)/g, (_, letter) => letter.toUpperCase());
  const entries = new Map([...value.args.named.entries].map(([key, each]) => [onWire(key), asDeclared(each)]));
  return { ...value.args.named, entries, site: value.site };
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
