import type { Found } from "../found";
import { type Definition, usedByOthers } from "./definitions";
import { noteJsonSchema, type Refer } from "./json-schema";
import { noteDeclaration, noteType } from "./pydantic/descriptions";
import { type Note, namer, type Spot } from "./spot";
import { type Outline, resolve, type Term, wordOf } from "./term";
import { isZodShape, noteZod } from "./zod/descriptions";

/** Finds descriptions by where they stand, so a schema that cannot be read whole still shows them. */
export function descriptionsOf(definitions: readonly Definition[], outline: Outline): Found[] {
  const found = new Map<number, Found>();
  const unique = namer();
  const parts = new Set<Term>();
  const later: (() => void)[] = [];
  // A part that stands apart comes last, as it may turn out to be a schema with a name of its own.
  const refer: Refer = (reference, visit) => {
    const part = resolve(reference, outline);
    if (part.kind !== "map" || parts.has(part)) return;
    parts.add(part);
    later.push(() => visit(part, { path: constantName(reference) }));
  };
  const users = definitions.some(({ role }) => role === "piece") ? usedByOthers(definitions, outline) : undefined;
  for (const definition of definitions) {
    const { name, description, body, role } = definition;
    // A piece belongs to the schema that uses it. The docstring of an enum that none uses is only a docstring.
    const schema = role === "piece" ? users?.get(definition)?.name : name;
    if (schema === undefined) continue;
    const note: Note = (term, { path, own = [] }) => {
      const text = term && resolve(term, outline);
      if (text?.kind !== "text" || !text.slot || found.has(text.start)) return;
      // A constant may serve several fields, so it goes by its own name.
      const words = text === term ? [...path, ...own] : constantName(term);
      found.set(text.start, { name: unique(words), slot: text.slot, kind: "description", schema });
    };
    const spot = { path: [name] };
    note(description, spot);
    if (body) noteBody(body, spot, note, refer, outline);
  }
  for (const visit of later) visit();
  return [...found.values()].sort((a, b) => a.slot.start - b.slot.start);
}

function noteBody(body: Term, spot: Spot, note: Note, refer: Refer, outline: Outline): void {
  if (body.kind === "class" || body.kind === "function") noteDeclaration(body, spot, note);
  else if (body.kind === "index") noteType(body, spot, note, false);
  else if (body.kind === "call" || isZodShape(body, outline)) noteZod(body, spot, note);
  else noteJsonSchema(body, spot, note, refer);
}

function constantName(term: Term | undefined): string[] {
  return [...(term?.kind === "member" ? constantName(term.of) : []), wordOf(term)];
}
