import { type DescriptionVisitor, fieldLocation, innerLocation, type SchemaLocation } from "../descriptions/location";
import {
  childrenOf,
  entryOf,
  lastNameOf,
  resolve,
  type SchemaExpr,
  type SchemaExprOf,
  type SchemaTree,
} from "../syntax/tree";

export type PythonClass = SchemaExprOf<"class">;

export const MODEL_BASES: RegExp = /^(BaseModel|RootModel|SQLModel|OpenAISchema|Signature)$/;
export const ENUM_BASES: RegExp = /^(Str|Int)?Enum$/;

/** Whether an expression is a call of Pydantic's `Field`, or of one of DSPy's. */
export function isFieldCall(expr: SchemaExpr | undefined): expr is SchemaExprOf<"call"> {
  return expr?.kind === "call" && /^(Input|Output)?Field$/.test(lastNameOf(expr));
}

/** A class and then its ancestors. A base that cannot be resolved is listed as the name that refers to it. */
export function lineage(expr: SchemaExpr, tree: SchemaTree, seen: Set<SchemaExpr> = new Set()): SchemaExpr[] {
  const found = resolve(expr, tree);
  if (seen.has(found)) return [];
  seen.add(found);
  return [found, ...(found.kind === "class" ? found.bases.flatMap((base) => lineage(base, tree, seen)) : [])];
}

export function inherits(expr: SchemaExpr, bases: RegExp, tree: SchemaTree): boolean {
  return lineage(expr, tree).some((base) => bases.test(lastNameOf(base)));
}

export function isModel(expr: PythonClass, tree: SchemaTree): boolean {
  if (inherits(expr, /^BaseSettings$/, tree)) return false;
  if (inherits(expr, MODEL_BASES, tree)) return true;
  // If the base is imported, a model is recognized by its `Field` calls.
  const fields = expr.fields.flatMap(({ type, value }) => (type ? [value, ...childrenOf(type)] : []));
  return expr.bases.length > 0 && fields.some(isFieldCall);
}

/** Which kind of class, other than a model, Pydantic also turns into an object schema. */
export function recordKind(expr: PythonClass, tree: SchemaTree): "typed-dict" | "dataclass" | undefined {
  if (inherits(expr, /^TypedDict$/, tree)) return "typed-dict";
  return expr.decorators.some((decorator) => lastNameOf(decorator) === "dataclass") ? "dataclass" : undefined;
}

/** Visits the descriptions of a model's fields, or of a function's parameters. */
export function visitDeclaration(
  expr: PythonClass | SchemaExprOf<"function">,
  location: SchemaLocation,
  onDescription: DescriptionVisitor,
): void {
  for (const { name, type, value } of expr.fields) {
    for (const part of [type, value])
      if (part) visitType(part, fieldLocation(location, name), onDescription, expr.kind === "function");
  }
}

/** With `bareTexts`, `Annotated[str, "text"]` has a description, as in tool libraries. Pydantic ignores such a text. */
export function visitType(
  expr: SchemaExpr,
  location: SchemaLocation,
  onDescription: DescriptionVisitor,
  bareTexts: boolean,
): void {
  if (isFieldCall(expr)) onDescription(entryOf(expr, "description", "desc"), location);
  if (expr.kind !== "index" && expr.kind !== "union") return;
  const word = lastNameOf(expr);
  const inner = /^(Annotated|Optional|Union|)$/.test(word)
    ? location
    : innerLocation(location, /dict|Mapping/i.test(word) ? "value" : "item");
  for (const [position, item] of expr.items.entries()) {
    if (bareTexts && word === "Annotated" && position > 0 && item.kind === "text") onDescription(item, location);
    else visitType(item, inner, onDescription, bareTexts);
  }
}
