import { asText, isObject, type Json, type JsonObject } from "../../base/json";
import type { Found } from "../found";
import { sectionsOf } from "./sections";
import { objectAt, settingsOf } from "./settings";

/** A line such as `user:` or `# user[name="x"]:` starts a message. */
export const PROMPTY_MARKER = /^[ \t]*#?[ \t]*(system|user|assistant|developer)(?:\[[^\]\n]*\])?[ \t]*:[ \t]*\r?$/gim;

/** `${env:X}` and `${file:x}` stay in the front matter, and are never resolved: a key must not become a prompt's value. */
const REFERENCE = /^\$\{(?:env|file):/;

export function findInPrompty(file: string, source: string): Found[] {
  const settings = settingsOf(file, source);
  const engine = /mustache/i.test(asText(settings.template ?? "")) ? "mustache" : "jinja";
  const given = { ...declaredInputs(settings.inputs ?? settings.inputSchema), ...objectAt(settings.sample) };
  const defaults = Object.fromEntries(Object.entries(given).filter(([, value]) => !REFERENCE.test(asText(value))));
  return sectionsOf(file, source, {
    marker: PROMPTY_MARKER,
    first: "system",
    trims: true,
    dialect: { engine, markers: "prompty", defaults },
  });
}

/** Inputs are a map or a list, each a bare value or a declaration with a default. */
function declaredInputs(inputs: Json | undefined): JsonObject {
  const declared = objectAt(inputs).properties ?? inputs;
  const entries = Array.isArray(declared)
    ? declared.map((input) => [asText(objectAt(input).name ?? ""), input] as const)
    : Object.entries(objectAt(declared));
  return Object.fromEntries(
    entries.flatMap(([name, input]) => {
      const value = isObject(input) ? (input.default ?? input.sample ?? input.example) : input;
      return value === undefined ? [] : [[name, value]];
    }),
  );
}
