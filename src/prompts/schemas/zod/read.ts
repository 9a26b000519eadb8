import * as z from "zod";
import { isObject, type Json, parseJson } from "../../../base/json";
import {
  codeOf,
  constant,
  type Draft,
  described,
  follow,
  itemsOf,
  type Reading,
  refusal,
  unknowable,
} from "../reading";
import type { Term, TermOf } from "../term";
import { asZodAllows, type Building, call, DEFINE_HERE, MARK, schemaOf } from "./calls";
import { type Zod, zod4 } from "./vocabulary";

/** Each term's value, with the steps that it took. Zod tells recursion by identity, so a term is built once. */
type Built = Map<Term, { value: unknown; steps: number } | "unfinished">;

/** Builds the same schema with Burnish's own zod, from a fixed vocabulary, and lets zod write the JSON Schema. */
export function readZod(term: Term, reading: Reading, zod: Zod = zod4((schema) => z.toJSONSchema(schema))): Draft {
  const built: Built = new Map();
  const building: Building = { ...reading, zod, build: (part) => buildOnce(part, built, building), descriptions: [] };
  const json = asZodAllows(term, building, () => {
    const value = building.build(term);
    const [object] = zod.makers.get("object") ?? [];
    const schema = follow(term, building).kind === "map" && typeof object === "function" ? object(value) : value;
    return parseJson(JSON.stringify(zod.write(schemaOf(schema, term, building))));
  });
  const unmark = (value: Json | undefined): void => {
    if (typeof value !== "object" || value === null) return;
    for (const child of Object.values(value)) unmark(child);
    if (!isObject(value) || typeof value.description !== "string" || !value.description.startsWith(MARK)) return;
    const own = described(building.descriptions[Number(value.description.slice(1))], building);
    if (own.description === undefined) delete value.description;
    Object.assign(value, own);
  };
  unmark(json);
  return isObject(json) ? json : {};
}

function buildOnce(reference: Term, built: Built, building: Building): unknown {
  const term = follow(reference, building);
  const known = built.get(term);
  if (known === "unfinished") {
    const reason = `${codeOf(reference, building)} is used in its own definition. Put it in a getter or in z.lazy.`;
    throw refusal(reference, building, reason);
  }
  if (known) {
    // Zod writes it out again at each use.
    building.steps += known.steps;
    return known.value;
  }
  const before = building.steps;
  built.set(term, "unfinished");
  try {
    const value = buildAnew(term, building);
    built.set(term, { value, steps: building.steps - before });
    return value;
  } catch (error) {
    built.delete(term);
    throw error;
  }
}

function buildAnew(term: Term, building: Building): unknown {
  switch (term.kind) {
    case "call":
      return asZodAllows(term, building, () => call(term, building));
    case "thunk":
      return () => building.build(term.value);
    case "pattern":
      return new RegExp(term.value);
    case "list":
      return itemsOf(term, building).map((item) => building.build(item));
    case "map":
      return buildMap(term, building);
    case "member": {
      const owner = building.build(term.of);
      const open = building.zod.isSchema(owner)
        ? /^(shape|element|options|enum)$/.test(term.name)
        : isObject(owner) && Object.hasOwn(owner, term.name);
      if (open) return Reflect.get(Object(owner), term.name);
      throw unknowable(term, building, DEFINE_HERE);
    }
    case "text":
    case "scalar":
      return constant(term, building);
    default:
      throw unknowable(term, building, DEFINE_HERE);
  }
}

function buildMap(term: TermOf<"map">, building: Building): object {
  const map = {};
  for (const { key, value } of term.entries) {
    if (key === undefined) {
      Object.defineProperties(map, Object.getOwnPropertyDescriptors(building.build(value)));
      continue;
    }
    const content =
      value.kind === "thunk"
        ? { get: () => building.build(value.value) }
        : { value: building.build(value), writable: true };
    Object.defineProperty(map, key, { ...content, enumerable: true, configurable: true });
  }
  return map;
}
