import type { Found } from "../../found";
import { type SchemaDefinition, usedByOthers } from "../definitions";
import { type ReferenceVisitor, visitJsonSchema } from "../json-schema";
import { visitDeclaration, visitType } from "../pydantic/descriptions";
import { lastNameOf, resolve, type SchemaExpr, type SchemaTree } from "../syntax/tree";
import { isZodShape, visitZod } from "../zod/descriptions";
import { type DescriptionVisitor, type SchemaLocation, uniqueNamer } from "./location";

/** Finds descriptions by syntax alone, so that a schema which cannot be evaluated still shows its descriptions. */
export function descriptionsOf(definitions: readonly SchemaDefinition[], tree: SchemaTree): Found[] {
  const found = new Map<number, Found>();
  const unique = uniqueNamer();
  const parts = new Set<SchemaExpr>();
  const later: (() => void)[] = [];
  // A part that is defined elsewhere is visited last, as it may turn out to be a schema with a name of its own.
  const onReference: ReferenceVisitor = (reference, visit) => {
    const part = resolve(reference, tree);
    if (part.kind !== "map" || parts.has(part)) return;
    parts.add(part);
    later.push(() => visit(part, { path: constantName(reference) }));
  };
  const users = definitions.some(({ role }) => role === "helper") ? usedByOthers(definitions, tree) : undefined;
  for (const definition of definitions) {
    const { name, description, body, role } = definition;
    // A helper belongs to the schema that uses it. The docstring of an unused enum is not a description.
    const schema = role === "helper" ? users?.get(definition)?.name : name;
    if (schema === undefined) continue;
    const onDescription: DescriptionVisitor = (expr, { path, own = [] }) => {
      const text = expr && resolve(expr, tree);
      if (text?.kind !== "text" || !text.slot || found.has(text.start)) return;
      // A constant may describe several fields, so the description takes the constant's name.
      const words = text === expr ? [...path, ...own] : constantName(expr);
      found.set(text.start, { name: unique(words), slot: text.slot, kind: "description", schema });
    };
    const location = { path: [name] };
    onDescription(description, location);
    if (body) visitBody(body, location, onDescription, onReference, tree);
  }
  for (const visit of later) visit();
  return [...found.values()].sort((a, b) => a.slot.start - b.slot.start);
}

function visitBody(
  body: SchemaExpr,
  location: SchemaLocation,
  onDescription: DescriptionVisitor,
  onReference: ReferenceVisitor,
  tree: SchemaTree,
): void {
  if (body.kind === "class" || body.kind === "function") visitDeclaration(body, location, onDescription);
  else if (body.kind === "index") visitType(body, location, onDescription, false);
  else if (body.kind === "call" || isZodShape(body, tree)) visitZod(body, location, onDescription);
  else visitJsonSchema(body, location, onDescription, onReference);
}

function constantName(expr: SchemaExpr | undefined): string[] {
  return [...(expr?.kind === "member" ? constantName(expr.of) : []), lastNameOf(expr)];
}
