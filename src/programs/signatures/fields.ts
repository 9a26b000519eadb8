import { asText, isObject, type Json, type JsonObject, objectsIn, parseExactJson, parseJson } from "../../base/json";
import { suggest } from "../../base/problem";

/** Parses a DSPy-style signature such as `question, context -> answer: number`, and checks replies against it. */

export interface SignatureField {
  name: string;
  /** One of `TYPES`, or a list of the allowed texts. */
  type: string | string[];
  list: boolean;
}

export interface Signature {
  inputs: SignatureField[];
  outputs: SignatureField[];
}

const TYPES: Record<string, string> = {
  ...{ string: "string", str: "string", number: "number", float: "number", integer: "integer", int: "integer" },
  ...{ boolean: "boolean", bool: "boolean", json: "json", dict: "json" },
};

/** The parsed signature, or else an error message. */
export function parseSignature(text: string): Signature | string {
  const sides = text.split("->").map((side) => side.split(/,(?![^[]*\])/).map(fieldOf));
  const fault = sides.flat().find((field) => typeof field === "string");
  const [inputs = [], outputs = []] = sides.map((side) => side.filter((field) => typeof field !== "string"));
  if (sides.length !== 2) return 'Write it as inputs -> outputs, such as "question, context -> answer: number".';
  const names = [...inputs, ...outputs].map(({ name }) => name);
  const twice = names.find((name, at) => names.indexOf(name) !== at);
  return fault ?? (twice ? `It names "${twice}" twice. Give each field its own name.` : { inputs, outputs });
}

function fieldOf(text: string): SignatureField | string {
  const [, name, written = "string"] = /^\s*([\p{L}_][\p{L}\p{N}_]*)\s*(?::\s*(.+?)\s*)?$/su.exec(text) ?? [];
  if (!name) return `"${text.trim()}" is not a field. Write a name, or a name and a type, as in "answer: number".`;
  const inner = /^list\[(.+)\]$|^\(?(.+?)\)?\[\]$/.exec(written)?.slice(1).find(Boolean);
  const type = inner ?? written;
  const choices = /^Literal\[(.+)\]$/.exec(type)?.[1]?.split(",") ?? type.split("|");
  const list = inner !== undefined;
  if (choices.length > 1)
    return { name, list, type: choices.map((choice) => choice.trim().replace(/^["']|["']$/g, "")) };
  const known = Object.hasOwn(TYPES, type) && TYPES[type];
  return known
    ? { name, list, type: known }
    : `There is no type "${type}". ${suggest(type, [...new Set(Object.values(TYPES))])}`;
}

export function formatFieldType({ type, list }: SignatureField): string {
  const one = Array.isArray(type) ? type.map((choice) => JSON.stringify(choice)).join(" or ") : `<${type}>`;
  return list ? `[${one}, …]` : one;
}

/** Converts a value to the field's type. `undefined` if it cannot be converted. */
export function toFieldType(value: Json | undefined, { type, list }: Omit<SignatureField, "name">): Json | undefined {
  if (value === undefined || value === null) return undefined;
  const parsed = typeof value === "string" ? (parseExactJson(value) ?? value) : value;
  if (list) {
    const items = Array.isArray(parsed) ? parsed.map((item) => toFieldType(item, { type, list: false })) : [undefined];
    return items.every((item) => item !== undefined) ? items : undefined;
  }
  const text = asText(value).trim();
  if (Array.isArray(type)) return type.find((choice) => choice.toLowerCase() === text.toLowerCase());
  if (type === "json") return typeof parsed === "object" ? parsed : undefined;
  if (type === "string") return asText(value);
  if (type === "boolean") return /^(?:true|yes)$/i.test(text) || (/^(?:false|no)$/i.test(text) ? false : undefined);
  const digits = text.replace(/(?<=\d),(?=\d{3}(?!\d))/g, "");
  const number = text === "" ? Number.NaN : Number(digits);
  // A double would change the last digits of a long integer.
  if (/^-?\d+$/.test(digits) && !Number.isSafeInteger(number)) return digits;
  return (type === "integer" ? Number.isInteger(number) : Number.isFinite(number)) ? number : undefined;
}

/**
 * The output fields in a reply, or else an error message. Besides JSON, lines of `name: value` are accepted, and so is
 * a bare value when there is one output.
 */
export function readOutputs(reply: string, outputs: readonly SignatureField[]): JsonObject | string {
  const [only, another] = outputs;
  const object = objectsIn(reply, parseExactJson).findLast((each) =>
    outputs.some(({ name }) => Object.hasOwn(each, name)),
  );
  const labelled = (name: string): string | undefined =>
    [...reply.matchAll(new RegExp(`^\\W*${name}\\W*?:[ *]*(.+)$`, "gim"))].at(-1)?.[1];
  const bare =
    only && !another && (only.type !== "string" || !reply.includes("{")) && !isObject(parseJson(reply))
      ? reply.trim()
      : undefined;
  const values: JsonObject = {};
  for (const field of outputs) {
    const given = object ? object[field.name] : (labelled(field.name) ?? bare);
    const value = toFieldType(given, field);
    if (value === undefined)
      return given === undefined || given === bare
        ? `It has no "${field.name}".`
        : `"${field.name}" must be ${formatFieldType(field)}.`;
    values[field.name] = value;
  }
  return values;
}
