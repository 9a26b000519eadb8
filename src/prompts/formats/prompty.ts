import { asText, isObject, type Json, type JsonObject } from "../../base/json";
import type { Found } from "../found";
import { splitIntoMessages } from "./sections";
import { namedEntries, objectAt, settingsOf } from "./settings";

/** A line such as `user:` or `# user[name="x"]:` starts a message. */
export const PROMPTY_MARKER = /^[ \t]*#?[ \t]*(system|user|assistant|developer)(?:\[[^\]\n]*\])?[ \t]*:[ \t]*\r?$/gim;

/** `${env:X}` and `${file:x}` stay in the front matter, and are never resolved: a key must not become a prompt's value. */
const REFERENCE = /^\$\{(?:env|file):/;

export function findInPrompty(file: string, source: string): Found[] {
  const settings = settingsOf(file, source);
  const engine = /mustache/i.test(asText(settings.template ?? "")) ? "mustache" : "jinja";
  const threads = inputsOfKind(settings, "thread");
  const given = { ...defaultsOf(inputsOf(settings)), ...objectAt(settings.sample) };
  const defaults = Object.fromEntries(Object.entries(given).filter(([, value]) => !REFERENCE.test(asText(value))));
  return splitIntoMessages(file, source, {
    marker: PROMPTY_MARKER,
    first: "system",
    trims: true,
    dialect: { engine, markers: "prompty", defaults, threads },
  });
}

/** Inputs are a map or a list, each a bare value or a declaration with a default. */
function inputsOf(settings: JsonObject): (readonly [string, Json])[] {
  const inputs = settings.inputs ?? settings.inputSchema;
  return namedEntries(objectAt(inputs).properties ?? inputs);
}

export function inputsOfKind(settings: JsonObject, ...kinds: string[]): string[] {
  return inputsOf(settings).flatMap(([name, input]) =>
    kinds.includes(asText(objectAt(input).kind ?? objectAt(input).type ?? "")) ? name : [],
  );
}

function defaultsOf(inputs: (readonly [string, Json])[]): JsonObject {
  return Object.fromEntries(
    inputs.flatMap(([name, input]) => {
      const value = isObject(input) ? (input.default ?? input.sample ?? input.example) : input;
      return value === undefined ? [] : [[name, value]];
    }),
  );
}
