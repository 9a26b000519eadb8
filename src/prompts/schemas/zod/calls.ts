import { messageOf, Problem } from "../../../base/problem";
import {
  codeOf,
  constant,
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
import { INVISIBLE, METHODS, OPTIONS, type Zod, type ZodSchema } from "./vocabulary";

export interface Building extends Reading {
  zod: Zod;
  /** A term's value: a schema, or plain data for one. */
  build(term: Term): unknown;
  /** Zod is given each description's place in this list, after `MARK`, which then shows where the description ended up. */
  descriptions: Term[];
}

export const MARK: string = "\0";
export const DEFINE_HERE: string = "Define it in this file, with zod's own functions and values that are written out.";

export function asZodAllows<T>(term: Term, building: Building, act: () => T): T {
  try {
    return act();
  } catch (error) {
    if (error instanceof Problem) throw error;
    const reason = `Zod makes no JSON Schema of ${codeOf(term, building)}: ${messageOf(error)}. Correct or simplify it.`;
    throw Object.assign(refusal(term, building, reason), { cause: error });
  }
}

export function schemaOf(value: unknown, term: Term, building: Building): ZodSchema {
  if (building.zod.isSchema(value)) return value;
  throw unknowable(term, building, DEFINE_HERE);
}

/** Makes the call of zod, or of a schema's method, that a term spells. */
export function call(term: TermOf<"call">, building: Building): ZodSchema {
  const { of: callee, items } = term;
  if (callee.kind !== "member") throw unknowable(term, building, DEFINE_HERE);
  if (!isZodItself(callee.of))
    return method(schemaOf(building.build(callee.of), callee.of, building), term, callee, building);
  const name = `${wordOf(callee.of)}.${callee.name}`.replace(/^z(od)?\./, "");
  if (name === "preprocess" && items[1]) return schemaOf(building.build(items[1]), term, building);
  const [make, operands = 0] = building.zod.makers.get(name) ?? [];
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
  const values = items.slice(0, operands).map((item) => building.build(item));
  return options.length > 0 ? [...values, Object.fromEntries(options)] : values;
}

function method(schema: ZodSchema, term: TermOf<"call">, callee: TermOf<"member">, building: Building): ZodSchema {
  const { name } = callee;
  const [first] = term.items;
  // A chain may span many lines, and only its last link is meant.
  const link = { ...term, start: callee.end - name.length };
  if (name === "describe") return withDescription(schema, first, building);
  if (name === "meta" && first && schema.meta) {
    const keywords = [...membersOf(first, building)].map(([key, value]) =>
      key === "description" ? { description: markOf(value, building) } : refinement(key, value, building),
    );
    return schema.meta(Object.assign({}, ...keywords));
  }
  const unseen = INVISIBLE.test(name) || name === "transform" ? building.zod.standIn?.(schema, name) : undefined;
  if (unseen || INVISIBLE.test(name)) return unseen ?? schema;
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

function withDescription(schema: ZodSchema, description: Term | undefined, building: Building): ZodSchema {
  return description ? schema.describe(markOf(description, building)) : schema;
}

function markOf(description: Term, building: Building): string {
  return MARK + (building.descriptions.push(description) - 1);
}
