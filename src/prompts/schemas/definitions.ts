import path from "node:path";
import { isJsonSchema } from "./json-schema";
import { ENUM_BASES, inherits, isFieldCall, isModel } from "./pydantic/descriptions";
import { namer } from "./spot";
import { childrenOf, entriesOf, entryOf, type Outline, type Term, textOf, wordOf } from "./term";
import { toolOf } from "./tools";
import { isOnlyFields, isZod } from "./zod/descriptions";

/** A schema or a tool that stands inside no other. */
export interface Definition {
  name: string;
  /** The whole of it. */
  term: Term;
  /** Its own description, where that stands outside `body`. */
  description?: Term;
  /** The schema, or the tool's parameters. */
  body: Term | undefined;
  /** A `piece` is only there for schemas to use, as a Python enum is. */
  role: "schema" | "tool" | "piece";
}

/** What stands around a term, and may name it. */
interface Surroundings {
  /** The nearest named function or class. */
  scope?: string;
  variable?: string;
  key?: string;
}

export function definitionsIn(outline: Outline): Definition[] {
  const definitions: Definition[] = [];
  const unique = namer();
  const visit = (term: Term, around: Surroundings): void => {
    const definition = definitionOf(term, around, outline);
    if (definition) definitions.push({ ...definition, name: unique([definition.name]) });
    if (term.kind === "function" || term.kind === "class") {
      const inner =
        definition && term.kind === "class" ? term.items.filter(({ kind }) => kind === "class") : term.items;
      for (const item of inner) visit(item, { scope: term.name || around.scope });
    } else if (definition) return;
    else if (term.kind === "binding") {
      // A variable that holds a function is that function's name.
      const holdsCode = term.value.kind === "other" || term.value.kind === "thunk";
      visit(term.value, holdsCode ? { scope: term.name } : { scope: around.scope, variable: term.name });
    } else {
      const keys = new Map(entriesOf(term).map(({ key, value }) => [value, key]));
      for (const child of childrenOf(term)) visit(child, { ...around, key: keys.get(child) ?? around.key });
    }
  };
  visit(outline.root, {});
  return definitions;
}

function definitionOf(term: Term, around: Surroundings, outline: Outline): Definition | undefined {
  const tool = toolOf(term, outline);
  if (tool) {
    const name = tool.name ?? around.key ?? around.variable ?? around.scope ?? "tool";
    return { name, term, description: tool.description, body: tool.parameters, role: "tool" };
  }
  if (term.kind === "class" && isModel(term, outline)) {
    // A DSPy signature's docstring is its prompt.
    const description = inherits(term, /^Signature$/, outline) ? undefined : term.doc;
    return { name: term.name, term, description, body: term, role: "schema" };
  }
  if (term.kind === "class" && inherits(term, ENUM_BASES, outline)) {
    return { name: term.name, term, description: term.doc, body: undefined, role: "piece" };
  }
  const alias = term.kind === "index" && wordOf(term) === "Annotated" && term.items.some(isFieldCall);
  if (!alias && !isJsonSchema(term) && !isZod(term, outline) && !isOnlyFields(term, outline)) return undefined;
  const words = [around.scope, around.variable, around.key].filter((word) => word !== undefined);
  const title = textOf(entryOf(term, "title")) ?? path.basename(outline.file).replace(/\..*/, "");
  return { name: words.join(".") || title, term, body: term, role: alias ? "piece" : "schema" };
}

/** The definitions that another one refers to by name, each with the first that does. */
export function usedByOthers(definitions: readonly Definition[], outline: Outline): Map<Definition, Definition> {
  const names = new Map(definitions.map((definition) => [definition.name, definition]));
  const used = new Map<Definition, Definition>();
  for (const user of definitions) {
    const visit = (term: Term): void => {
      // Python's forward references are texts.
      const mentioned = term.kind === "text" && user.term.kind === "class" && !/\s\w+\s\w/.test(term.value);
      const words = mentioned ? term.value.split(/\W+/) : term.kind === "name" ? [term.name] : [];
      for (const word of words) {
        const definition = names.get(word);
        if (!definition || definition === user || used.has(definition)) continue;
        if (outline.lookup(word, term.start)) used.set(definition, user);
      }
      for (const child of childrenOf(term)) visit(child);
    };
    visit(user.term);
  }
  return used;
}
