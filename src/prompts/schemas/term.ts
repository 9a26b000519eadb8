import type { Span } from "../literals/literal";
import type { Slot } from "../slot";

/** An expression of Python, JavaScript or a data file, in the few forms that schemas are written in. */
export type Term = Span & Form;
export type TermOf<Kind extends Form["kind"]> = Extract<Term, { kind: Kind }>;

export type Form =
  | { kind: "text"; value: string; slot?: Slot }
  | { kind: "scalar"; value: number | boolean | null }
  | { kind: "pattern"; value: string }
  | { kind: "name"; name: string }
  | { kind: "member"; of: Term; name: string }
  | { kind: "index"; of: Term; items: Term[] }
  | { kind: "call"; of: Term; items: Term[]; entries: Entry[] }
  | { kind: "list" | "union"; items: Term[] }
  | { kind: "map"; entries: Entry[] }
  | { kind: "spread"; of: Term }
  | { kind: "binding"; name: string; value: Term }
  /** A function that does nothing but return a value. */
  | { kind: "thunk"; value: Term }
  | ({ kind: "function" } & Declaration)
  | ({ kind: "class"; bases: Term[]; entries: Entry[] } & Declaration)
  /** Anything else, with those of its parts that may hold a schema. */
  | { kind: "other"; items: Term[] };

/** A member of a map, or a keyword argument. It has no key if it is spread, or if its key is computed. */
export interface Entry {
  key: string | undefined;
  value: Term;
}

interface Declaration {
  name: string;
  decorators: Term[];
  doc?: Term;
  /** A function's return annotation. */
  returns?: Term;
  /** A class's attributes, or a function's parameters. */
  fields: Field[];
  items: Term[];
}

export interface Field {
  name: string;
  type?: Term;
  value?: Term;
}

/** The parts of a file that may hold a schema. */
export interface Outline {
  file: string;
  source: string;
  root: Term;
  /** What a name stands for at an offset, if the file gives it exactly one value there. */
  lookup(name: string, at: number): Term | undefined;
  /** The innermost expression or statement of code around a span. */
  termAt?(span: Span): Term | undefined;
  /** In an outline of several files, whose `source` is theirs end to end: the file that holds an offset. */
  fileAt?(offset: number): { file: string; source: string; shift: number };
}

/** The last word of a name, or of what is called or indexed: `Field` for `pydantic.Field(…)`. */
export function wordOf(term: Term | undefined): string {
  if (term?.kind === "name" || term?.kind === "member") return term.name;
  return term?.kind === "call" || term?.kind === "index" ? wordOf(term.of) : "";
}

export function entriesOf(term: Term | undefined): Entry[] {
  return term && "entries" in term ? term.entries : [];
}

/** The value of whichever of some keys a map or a call has, the first key first. */
export function entryOf(term: Term | undefined, ...keys: string[]): Term | undefined {
  const entries = entriesOf(term);
  return keys.map((key) => entries.findLast((entry) => entry.key === key)).find(Boolean)?.value;
}

export function textOf(term: Term | undefined): string | undefined {
  return term?.kind === "text" ? term.value : undefined;
}

/** Follows names and the members of maps to what they stand for, as far as the file shows. */
export function resolve(term: Term, outline: Outline, seen: Set<Term> = new Set()): Term {
  if (seen.has(term)) return term;
  seen.add(term);
  const owner = term.kind === "member" ? resolve(term.of, outline, seen) : undefined;
  const member = owner?.kind === "map" ? entryOf(owner, wordOf(term)) : undefined;
  const value = term.kind === "name" ? outline.lookup(term.name, term.start) : member;
  return value ? resolve(value, outline, seen) : term;
}

export function childrenOf(term: Term): Term[] {
  const fields = "fields" in term ? term.fields.flatMap(({ type, value }) => [type ?? [], value ?? []].flat()) : [];
  return [
    ...("of" in term ? [term.of] : []),
    ...("decorators" in term ? term.decorators : []),
    ...("bases" in term ? term.bases : []),
    ...("items" in term ? term.items : []),
    ...entriesOf(term).map((entry) => entry.value),
    ...(term.kind === "binding" || term.kind === "thunk" ? [term.value] : []),
    ...fields,
  ];
}
