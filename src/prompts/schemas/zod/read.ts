import * as z from "zod";
import { isObject, type Json, parseJson } from "../../../base/json";
import { messageOf, Problem } from "../../../base/problem";
import {
  codeOf,
  constant,
  type Draft,
  described,
  follow,
  itemsOf,
  leftOut,
  membersOf,
  notice,
  type Reading,
  refinement,
  refusal,
  unknowable,
} from "../reading";
import { entriesOf, entryOf, type Term, type TermOf, wordOf } from "../term";
import { isZodItself } from "./descriptions";
import { INVISIBLE, MAKERS, METHODS, OPTIONS } from "./vocabulary";

interface Building extends Reading {
  /** Zod tells recursion by identity, so each term is built once. */
  built: Map<Term, unknown>;
  /** Zod is given each description's place in this list, which then shows where the description ended up. */
  descriptions: Term[];
}

const UNFINISHED = Symbol("unfinished");
const MARK = "\0";
const DEFINE_HERE = "Define it in this file, with zod's own functions and values that are written out.";

/** Builds the same schema with Burnish's own zod, from a fixed vocabulary, and lets zod write the JSON Schema. */
export function readZod(term: Term, reading: Reading): Draft {
  const building: Building = { ...reading, built: new Map(), descriptions: [] };
  const json = asZodAllows(term, building, () => {
    const value = build(term, building);
    const schema = follow(term, building).kind === "map" ? Reflect.apply(z.object, undefined, [value]) : value;
    return parseJson(JSON.stringify(z.toJSONSchema(schemaOf(schema, term, building))));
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

function asZodAllows<T>(term: Term, building: Building, act: () => T): T {
  try {
    return act();
  } catch (error) {
    if (error instanceof Problem) throw error;
    throw refusal(
      term,
      building,
      `Zod makes no JSON Schema of ${codeOf(term, building)}: ${messageOf(error)}. Correct or simplify it.`,
    );
  }
}

function schemaOf(value: unknown, term: Term, building: Building): z.ZodType {
  if (value instanceof z.ZodType) return value;
  throw unknowable(term, building, DEFINE_HERE);
}

function build(reference: Term, building: Building): unknown {
  const term = follow(reference, building);
  const { built } = building;
  if (built.get(term) === UNFINISHED) {
    throw refusal(
      reference,
      building,
      `${codeOf(reference, building)} is used in its own definition. Put it in a getter or in z.lazy.`,
    );
  }
  if (!built.has(term)) {
    built.set(term, UNFINISHED);
    try {
      built.set(term, buildAnew(term, building));
    } catch (error) {
      built.delete(term);
      throw error;
    }
  }
  return built.get(term);
}

function buildAnew(term: Term, building: Building): unknown {
  switch (term.kind) {
    case "call":
      return asZodAllows(term, building, () => call(term, building));
    case "thunk":
      return () => build(term.value, building);
    case "pattern":
      return new RegExp(term.value);
    case "list":
      return itemsOf(term, building).map((item) => build(item, building));
    case "map":
      return buildMap(term, building);
    case "member": {
      const owner = build(term.of, building);
      const open =
        owner instanceof z.ZodType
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
      Object.defineProperties(map, Object.getOwnPropertyDescriptors(build(value, building)));
      continue;
    }
    const content =
      value.kind === "thunk"
        ? { get: () => build(value.value, building) }
        : { value: build(value, building), writable: true };
    Object.defineProperty(map, key, { ...content, enumerable: true, configurable: true });
  }
  return map;
}

function call(term: TermOf<"call">, building: Building): z.ZodType {
  const { of: callee, items } = term;
  if (callee.kind !== "member") throw unknowable(term, building, DEFINE_HERE);
  if (!isZodItself(callee.of))
    return method(schemaOf(build(callee.of, building), callee.of, building), term, callee, building);
  const name = `${wordOf(callee.of)}.${callee.name}`.replace(/^z(od)?\./, "");
  if (name === "preprocess" && items[1]) return schemaOf(build(items[1], building), term, building);
  const [make, operands = 0] = MAKERS.get(name) ?? [];
  if (typeof make !== "function") {
    throw refusal(
      term,
      building,
      `Burnish knows no JSON Schema for z.${name}. Use a type that JSON has, such as z.string() or z.iso.datetime().`,
    );
  }
  // In zod 3, the options may follow sooner.
  const count = operands === 2 && items[1]?.kind === "map" ? 1 : operands;
  const schema = schemaOf(make(...argumentsOf(items, count, building)), term, building);
  return withDescription(schema, entryOf(items[count], "description"), building);
}

function argumentsOf(items: readonly Term[], operands: number, building: Building): unknown[] {
  const options = entriesOf(items[operands]).flatMap(({ key = "", value }) =>
    OPTIONS.test(key) ? [[key, constant(value, building)]] : [],
  );
  const values = items.slice(0, operands).map((item) => build(item, building));
  return options.length > 0 ? [...values, Object.fromEntries(options)] : values;
}

function method(schema: z.ZodType, term: TermOf<"call">, callee: TermOf<"member">, building: Building): z.ZodType {
  const { name } = callee;
  const [first] = term.items;
  // A chain may span many lines, and only its last link is meant.
  const link = { ...term, start: callee.end - name.length };
  if (name === "describe") return withDescription(schema, first, building);
  if (name === "meta" && first) {
    const keywords = [...membersOf(first, building)].map(([key, value]) =>
      key === "description" ? { description: markOf(value, building) } : refinement(key, value, building),
    );
    return schema.meta(Object.assign({}, ...keywords));
  }
  if (INVISIBLE.test(name)) return schema;
  if (name === "transform") {
    notice(link, building, "JSON Schema has no transforms, so the schema asks for the value before this one.");
    return schema;
  }
  const known = METHODS.get(name);
  const apply: unknown = known && Reflect.get(schema, name);
  try {
    if (!known || typeof apply !== "function") throw unknowable(link, building, "Say it with zod 4's common methods.");
    const values = argumentsOf(term.items, known.operands, building);
    // A default that a function gives is worked out now, while it can still be left out.
    return schemaOf(
      Reflect.apply(
        apply,
        schema,
        values.map((value) => (typeof value === "function" ? value() : value)),
      ),
      link,
      building,
    );
  } catch (error) {
    if (!(error instanceof Problem && (known?.refines || name === "check"))) throw error;
    leftOut(link, building);
    return schema;
  }
}

function withDescription(schema: z.ZodType, description: Term | undefined, building: Building): z.ZodType {
  return description ? schema.describe(markOf(description, building)) : schema;
}

function markOf(description: Term, building: Building): string {
  return MARK + (building.descriptions.push(description) - 1);
}
