import { isObject, type Json, type JsonObject } from "../../base/json";
import { LIMITS } from "../../base/limits";
import { Problem } from "../../base/problem";
import { lineAt } from "../../base/text-file";
import { inherits } from "./pydantic/descriptions";
import { type Outline, resolve, type Term, type TermOf, wordOf } from "./term";

/** Marks a schema with the text that its description came from. A symbol survives spreading, and no file can hold one. */
export const ORIGIN: unique symbol = Symbol("origin");
export type Draft = JsonObject & { [ORIGIN]?: TermOf<"text"> };

/** The state of reading one schema. */
export interface Reading {
  outline: Outline;
  notices: Set<string>;
  /** How many terms were followed. Names and aliases can make a short file stand for an endless schema. */
  steps: number;
  /** The variables whose list or map the file goes on to change, each with the offset of a change. */
  changed: ReadonlyMap<string, number>;
}

const CHANGE =
  /^[ \t]*(\w+)(?:(?:\.\w+|\[[^\]\n]*\])+\s*=(?!=)|(?:\.\w+|\[[^\]\n]*\])*\.(?:push|append|extend|update|insert|pop|remove|splice)\()/gm;

export function startReading(outline: Outline): Reading {
  const changed = new Map(Array.from(outline.source.matchAll(CHANGE), (match) => [match[1] ?? "", match.index]));
  return { outline, notices: new Set(), steps: 0, changed };
}

/** Throws if a variable's value is not the one that it was given. */
export function assertUnchanged(name: string, value: Term, reading: Reading): void {
  const start = value.kind === "list" || value.kind === "map" ? reading.changed.get(name) : undefined;
  if (start === undefined) return;
  const reason = `${name} is changed here, and Burnish does not run this file. Give it its whole value where it is defined.`;
  throw refusal({ ...value, start }, reading, reason);
}

export function codeOf(term: Term, { outline }: Reading): string {
  const code = outline.source.slice(term.start, term.end).replace(/\s+/g, " ");
  return `\`${code.length > 50 ? `${code.slice(0, 49)}…` : code}\``;
}

export function refusal(term: Term, reading: Reading, reason: string): Problem {
  const { outline } = reading;
  const { file, source, shift } = outline.fileAt?.(term.start) ?? { ...outline, shift: 0 };
  return new Problem(reason, { file, line: lineAt(source, term.start - shift) });
}

/** For what decides the schema's shape, and only running the file would tell. */
export function unknowable(term: Term, reading: Reading, fix: string): Problem {
  const reason = `Burnish does not run this file, so it cannot tell what ${codeOf(term, reading)} is. ${fix}`;
  return refusal(term, reading, reason);
}

export function notice(term: Term, reading: Reading, message: string): void {
  reading.notices.add(refusal(term, reading, message).message);
}

export function leftOut(term: Term, reading: Reading, what: string = codeOf(term, reading)): void {
  notice(term, reading, `${what} is left out of the schema, as Burnish cannot work it out without running the file.`);
}

export function follow(term: Term, reading: Reading): Term {
  if (++reading.steps > LIMITS.aliasedNodes) {
    throw refusal(term, reading, "This schema's references expand to over a million values. Make it smaller.");
  }
  const value = resolve(term, reading.outline);
  if (term.kind === "name") assertUnchanged(term.name, value, reading);
  return value;
}

/** The members of a map, with what is spread into it. */
export function membersOf(term: Term, reading: Reading, depth = 0): Map<string, Term> {
  const map = follow(term, reading);
  if (map.kind !== "map" || depth > LIMITS.nesting) {
    throw unknowable(term, reading, "Write its keys out in this file.");
  }
  return new Map(
    map.entries.flatMap(({ key, value }) =>
      key === undefined ? [...membersOf(value, reading, depth + 1)] : [[key, value]],
    ),
  );
}

/** The items of a list, with what is spread into it. */
export function itemsOf(term: Term, reading: Reading, depth = 0): Term[] {
  const list = follow(term, reading);
  if (list.kind !== "list" || depth > LIMITS.nesting)
    throw unknowable(term, reading, "Write its values out in this file.");
  return list.items.flatMap((item) => (item.kind === "spread" ? itemsOf(item.of, reading, depth + 1) : [item]));
}

/** The value of a term that is written out in the file. Throws a `Problem` for any other. */
export function constant(term: Term, reading: Reading, depth = 0): Json {
  if (depth > LIMITS.nesting) throw tooDeep(term, reading);
  const value = follow(term, reading);
  const inner = (item: Term): Json => constant(item, reading, depth + 1);
  if (value.kind === "list") return itemsOf(value, reading).map(inner);
  if (value.kind === "map")
    return Object.fromEntries([...membersOf(value, reading)].map(([key, item]) => [key, inner(item)]));
  if (value.kind === "scalar" || value.kind === "pattern") return value.value;
  if (value.kind === "text" && !value.slot?.interpolations.length) return value.value;
  const owner = value.kind === "member" ? follow(value.of, reading) : undefined;
  const member = owner?.kind === "class" ? classConstants(owner, reading, depth + 1).get(wordOf(value)) : undefined;
  if (member) return member();
  throw unknowable(term, reading, "Write its value out in this file.");
}

/** The members of a Python enum, or a class's constants. Each is worked out when it is asked for. */
export function classConstants(owner: TermOf<"class">, reading: Reading, depth = 0): Map<string, () => Json> {
  const derives = (base: RegExp): boolean => inherits(owner, base, reading.outline);
  const members = new Map<string, () => Json>();
  let last = (): Json => 0;
  for (const { name, value } of owner.fields) {
    if (!value || name.startsWith("_")) continue;
    const previous = last;
    const counted = (): Json => (derives(/^str$/) ? String(Number(previous()) + 1) : Number(previous()) + 1);
    if (wordOf(value) !== "auto") last = () => constant(value, reading, depth);
    else last = derives(/^StrEnum$/) ? () => name.toLowerCase() : counted;
    members.set(name, last);
  }
  return members;
}

export function tooDeep(term: Term, reading: Reading): Problem {
  return refusal(
    term,
    reading,
    `This schema holds itself, or nests over ${LIMITS.nesting} levels deep. Use "$ref" to recurse.`,
  );
}

/** A keyword that only refines a schema, so that a notice is enough if its value cannot be told. */
export function refinement(keyword: string, term: Term, reading: Reading): JsonObject {
  try {
    return { [keyword]: constant(term, reading) };
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    leftOut(term, reading, `The ${keyword} ${codeOf(term, reading)}`);
    return {};
  }
}

export function described(term: Term | undefined, reading: Reading): Draft {
  const text = term && follow(term, reading);
  if (!text || (text.kind === "scalar" && text.value === null)) return {};
  if (text.kind !== "text") {
    leftOut(text, reading, `The description ${codeOf(text, reading)}`);
    return {};
  }
  return { description: text.value, [ORIGIN]: text };
}

export type Pointer = (string | number)[];

/** A draft as plain JSON. `visit` is told where each description stands in it. */
export function finish(
  draft: Draft,
  visit: (origin: TermOf<"text">, pointer: Pointer) => void,
  at: Pointer = [],
): JsonObject {
  const origin = draft[ORIGIN];
  if (origin) visit(origin, [...at, "description"]);
  const copy = (value: Json, pointer: Pointer): Json => {
    if (Array.isArray(value)) return value.map((item, index) => copy(item, [...pointer, index]));
    return isObject(value) ? finish(value, visit, pointer) : value;
  };
  return Object.fromEntries(Object.entries(draft).map(([key, value]) => [key, copy(value, [...at, key])]));
}
