import path from "node:path";
import { uniqueNamer } from "./descriptions/location";
import { isJsonSchema } from "./json-schema";
import { ENUM_BASES, inherits, isFieldCall, isModel } from "./pydantic/descriptions";
import { childrenOf, entriesOf, entryOf, lastNameOf, type SchemaExpr, type SchemaTree, textOf } from "./syntax/tree";
import { toolOf } from "./tools";
import { isOnlyFields, isZod } from "./zod/descriptions";

/** A schema or a tool that is not nested in another. */
export interface SchemaDefinition {
  name: string;
  /** The whole definition. */
  expr: SchemaExpr;
  /** The definition's own description, if that is outside `body`. */
  description?: SchemaExpr;
  /** The schema, or the tool's parameters. */
  body: SchemaExpr | undefined;
  /** A `helper`, such as a Python enum, exists only for schemas to use. */
  role: "schema" | "tool" | "helper";
}

/** The names around an expression, from which a definition takes its name. */
interface EnclosingNames {
  /** The nearest named function or class. */
  scope?: string;
  variable?: string;
  key?: string;
}

export function definitionsIn(tree: SchemaTree): SchemaDefinition[] {
  const definitions: SchemaDefinition[] = [];
  const unique = uniqueNamer();
  const visit = (expr: SchemaExpr, around: EnclosingNames): void => {
    const definition = definitionOf(expr, around, tree);
    if (definition) definitions.push({ ...definition, name: unique([definition.name]) });
    if (expr.kind === "function" || expr.kind === "class") {
      const inner =
        definition && expr.kind === "class" ? expr.items.filter(({ kind }) => kind === "class") : expr.items;
      for (const item of inner) visit(item, { scope: expr.name || around.scope });
    } else if (definition) return;
    else if (expr.kind === "binding") {
      // A function that is assigned to a variable takes that variable's name.
      const holdsCode = expr.value.kind === "other" || expr.value.kind === "thunk";
      visit(expr.value, holdsCode ? { scope: expr.name } : { scope: around.scope, variable: expr.name });
    } else {
      const keys = new Map(entriesOf(expr).map(({ key, value }) => [value, key]));
      for (const child of childrenOf(expr)) visit(child, { ...around, key: keys.get(child) ?? around.key });
    }
  };
  visit(tree.root, {});
  return definitions;
}

function definitionOf(expr: SchemaExpr, around: EnclosingNames, tree: SchemaTree): SchemaDefinition | undefined {
  const tool = toolOf(expr, tree);
  if (tool) {
    const name = tool.name ?? around.key ?? around.variable ?? around.scope ?? "tool";
    return { name, expr, description: tool.description, body: tool.parameters, role: "tool" };
  }
  if (expr.kind === "class" && isModel(expr, tree)) {
    // A DSPy signature's docstring is its prompt.
    const description = inherits(expr, /^Signature$/, tree) ? undefined : expr.doc;
    return { name: expr.name, expr, description, body: expr, role: "schema" };
  }
  if (expr.kind === "class" && inherits(expr, ENUM_BASES, tree)) {
    return { name: expr.name, expr, description: expr.doc, body: undefined, role: "helper" };
  }
  const alias = expr.kind === "index" && lastNameOf(expr) === "Annotated" && expr.items.some(isFieldCall);
  if (!alias && !isJsonSchema(expr) && !isZod(expr, tree) && !isOnlyFields(expr, tree)) return undefined;
  const words = [around.scope, around.variable, around.key].filter((word) => word !== undefined);
  const title = textOf(entryOf(expr, "title")) ?? path.basename(tree.file).replace(/\..*/, "");
  return { name: words.join(".") || title, expr, body: expr, role: alias ? "helper" : "schema" };
}

/** Maps each definition that another refers to by name to the first definition that does. */
export function usedByOthers(
  definitions: readonly SchemaDefinition[],
  tree: SchemaTree,
): Map<SchemaDefinition, SchemaDefinition> {
  const names = new Map(definitions.map((definition) => [definition.name, definition]));
  const used = new Map<SchemaDefinition, SchemaDefinition>();
  for (const user of definitions) {
    const visit = (expr: SchemaExpr): void => {
      // Python's forward references are texts.
      const mentioned = expr.kind === "text" && user.expr.kind === "class" && !/\s\w+\s\w/.test(expr.value);
      const words = mentioned ? expr.value.split(/\W+/) : expr.kind === "name" ? [expr.name] : [];
      for (const word of words) {
        const definition = names.get(word);
        if (!definition || definition === user || used.has(definition)) continue;
        if (tree.lookup(word, expr.start)) used.set(definition, user);
      }
      for (const child of childrenOf(expr)) visit(child);
    };
    visit(user.expr);
  }
  return used;
}
