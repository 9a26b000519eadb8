import { fieldSpot, innerSpot, type Note, optionSpot, type Spot } from "../spot";
import { childrenOf, entriesOf, entryOf, type Outline, resolve, type Term, textOf, wordOf } from "../term";
import { MAKERS } from "./vocabulary";

/** Calls on a schema, or on zod itself, that return something else. */
const USES =
  /^((safe)?(parse|decode|encode)(Async)?|spa|toJSONSchema|registry|config|\w+Error|isOptional|isNullable)$/i;
const TAKES_SHAPE = /^(object|strictObject|looseObject|extend|safeExtend)$/;
const TAKES_DATA = /^(default|prefault|catch|enum|nativeEnum|literal|pick|omit|partial|required|refine|transform)$/;

/** Whether a term is zod itself: `z`, `z.coerce` or `z.iso`. */
export function isZodItself(term: Term): boolean {
  if (term.kind === "member") return /^(coerce|iso|z)$/.test(term.name) && isZodItself(term.of);
  return term.kind === "name" && /^z(od)?$/.test(term.name);
}

/** Whether a term is a chain of calls that starts at zod, or at a schema. */
export function isZod(term: Term, outline: Outline, seen: Set<Term> = new Set()): boolean {
  if (term.kind !== "call" || term.of.kind !== "member" || USES.test(term.of.name) || seen.has(term)) return false;
  const { of: subject, name } = term.of;
  // A variable called `z` may as well be a number.
  if (isZodItself(subject)) return MAKERS.has(name) || subject.kind === "member" || /\bzod\b/.test(outline.source);
  // What is imported shows itself by being described. A test's `describe` also takes a function.
  if (name === "describe" && term.items.length === 1 && /\bzod\b/.test(outline.source)) return true;
  const shape = name === "extend" ? entriesOf(term.items[0]) : [];
  seen.add(term);
  if (shape.some(({ value }) => isZod(value, outline, seen))) return true;
  const owner = subject.kind === "member" && wordOf(subject.of) === "shape" ? childrenOf(subject.of)[0] : subject;
  return owner !== undefined && isZod(resolve(owner, outline), outline, seen);
}

/** Whether a term is a map of schemas, which MCP takes in place of an object. */
export function isZodShape(term: Term, outline: Outline): boolean {
  return term.kind === "map" && term.entries.some(({ value }) => isZod(resolve(value, outline), outline));
}

/** Whether a map is nothing but the fields of one object, and no collection of whole schemas or of a call's options. */
export function isOnlyFields(term: Term, outline: Outline): boolean {
  const fields = term.kind === "map" ? term.entries.filter(({ key }) => key !== undefined) : [];
  const holdsObject = (part: Term): boolean => TAKES_SHAPE.test(wordOf(part)) || childrenOf(part).some(holdsObject);
  return (
    fields.some(({ value }) => isZod(value, outline) && !holdsObject(value)) &&
    fields.every(({ value }) => isZod(resolve(value, outline), outline))
  );
}

export function noteZod(term: Term, spot: Spot, note: Note): void {
  if (term.kind === "thunk") noteZod(term.value, spot, note);
  if (term.kind === "member") noteZod(term.of, spot, note);
  if (term.kind === "map") for (const { key, value } of term.entries) noteZod(value, fieldSpot(spot, key), note);
  if (term.kind !== "call") return;
  const name = wordOf(term);
  const inner = /^(array|set)$/.test(name) ? innerSpot(spot, "item") : spot;
  noteZod(term.of, inner, note);
  if (name === "describe") note(term.items[0], spot);
  for (const [position, item] of term.items.entries()) {
    if (position === 0 && TAKES_DATA.test(name)) continue;
    // Zod 3 takes a description among any schema's options, as `meta` does.
    if (item.kind === "map" && !(position === 0 && TAKES_SHAPE.test(name))) note(entryOf(item, "description"), spot);
    else if (item.kind === "list") noteOptions(name, item.items, spot, note);
    else if (!/record|catchall/i.test(name)) noteZod(item, inner, note);
    else noteZod(item, innerSpot(spot, position === 0 && term.items.length > 1 ? "key" : "value"), note);
  }
}

function noteOptions(name: string, options: readonly Term[], spot: Spot, note: Note): void {
  for (const [index, option] of options.entries()) {
    noteZod(option, name === "tuple" ? fieldSpot(spot, String(index)) : optionSpot(spot, tagOf(option), index), note);
  }
}

/** The value of an option's first literal. */
function tagOf(term: Term): string | undefined {
  if (term.kind === "call" && wordOf(term) === "literal") return textOf(term.items[0]);
  return childrenOf(term).map(tagOf).find(Boolean);
}
