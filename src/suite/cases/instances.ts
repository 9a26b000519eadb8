import { asText, isObject, type Json } from "../../base/json";
import type { Case } from "../../cases/case";
import { expectedCallsIn } from "../../checks/agents/tool-calls";
import type { Check } from "../../checks/check";
import { asObject } from "../../checks/json/fields";
import { kindOf } from "../../checks/table";
import { usesOf } from "../../checks/uses";
import { yesNoPairOf } from "../../programs/trigger";
import type { Part } from "../../prompts/part";

/**
 * Gives each description a way to find the values that a case has for its field, tool or skill. A move quotes those
 * values as examples.
 */
export function withInstances(parts: readonly Part[], cases: readonly Case[], checks: readonly Check[]): Part[] {
  const callsOn = (on: Case): NonNullable<ReturnType<typeof expectedCallsIn>> =>
    checks
      .flatMap((check) => usesOf(check, on))
      .flatMap(({ kind, value }) => (kind === kindOf("tool-calls") && expectedCallsIn(value)) || []);
  return parts.map((part) => {
    if (part.role !== "description") return part;
    const [owner, ...path] = (part.place.name ?? "").replace(/\.doc$/, "").split(".");
    const key = path.at(-1);
    const instancesOn = (on: Case): string[] => {
      if (part.describes === "skill")
        return yesNoPairOf(on)?.[0] ===
          asText(on.expected ?? "")
            .trim()
            .toLowerCase()
          ? [on.input]
          : [];
      if (part.describes !== "tool") return valuesAt(asObject(on.expected ?? null), key);
      const own = callsOn(on).filter(({ name }) => name === owner);
      return key === undefined ? own.map(() => on.input) : own.flatMap(({ args }) => valuesAt(args, key));
    };
    return { ...part, instancesIn: (id) => cases.slice(id, id + 1).flatMap((on) => (on.files ? [] : instancesOn(on))) };
  });
}

/** The plain values under a key, at any depth. */
function valuesAt(value: Json | undefined, key: string | undefined): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => valuesAt(item, key));
  return Object.entries(isObject(value) ? value : {}).flatMap(([name, inner]) =>
    name === key
      ? [inner].flat().flatMap((each) => (typeof each === "string" || typeof each === "number" ? String(each) : []))
      : valuesAt(inner, key),
  );
}
