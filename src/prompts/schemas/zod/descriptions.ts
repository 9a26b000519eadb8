import {
  type DescriptionVisitor,
  fieldLocation,
  innerLocation,
  optionLocation,
  type SchemaLocation,
} from "../descriptions/location";
import {
  childrenOf,
  entriesOf,
  entryOf,
  lastNameOf,
  resolve,
  type SchemaExpr,
  type SchemaTree,
  textOf,
} from "../syntax/tree";
import { FACTORIES } from "./allowlist";

/** Calls on a schema, or on zod itself, that return something else. */
const USES =
  /^((safe)?(parse|decode|encode)(Async)?|spa|toJSONSchema|registry|config|\w+Error|isOptional|isNullable)$/i;
const TAKES_SHAPE = /^(object|strictObject|looseObject|extend|safeExtend)$/;
const TAKES_DATA = /^(default|prefault|catch|enum|nativeEnum|literal|pick|omit|partial|required|refine|transform)$/;

/** Whether an expression is zod itself: `z`, `z.coerce` or `z.iso`. */
export function isZodItself(expr: SchemaExpr): boolean {
  if (expr.kind === "member") return /^(coerce|iso|z)$/.test(expr.name) && isZodItself(expr.of);
  return expr.kind === "name" && /^z(od)?$/.test(expr.name);
}

/** Whether an expression is a chain of calls that starts at zod, or at a schema. */
export function isZod(expr: SchemaExpr, tree: SchemaTree, seen: Set<SchemaExpr> = new Set()): boolean {
  if (expr.kind !== "call" || expr.of.kind !== "member" || USES.test(expr.of.name) || seen.has(expr)) return false;
  const { of: receiver, name } = expr.of;
  // A variable called `z` may as well be a number.
  if (isZodItself(receiver)) return FACTORIES.has(name) || receiver.kind === "member" || /\bzod\b/.test(tree.source);
  // An imported schema is recognized by `.describe(text)`. A test's `describe` differs, as it also takes a function.
  if (name === "describe" && expr.items.length === 1 && /\bzod\b/.test(tree.source)) return true;
  const shape = name === "extend" ? entriesOf(expr.items[0]) : [];
  seen.add(expr);
  if (shape.some(({ value }) => isZod(value, tree, seen))) return true;
  const owner =
    receiver.kind === "member" && lastNameOf(receiver.of) === "shape" ? childrenOf(receiver.of)[0] : receiver;
  return owner !== undefined && isZod(resolve(owner, tree), tree, seen);
}

/** Whether an expression is a map of schemas, which MCP takes in place of an object. */
export function isZodShape(expr: SchemaExpr, tree: SchemaTree): boolean {
  return expr.kind === "map" && expr.entries.some(({ value }) => isZod(resolve(value, tree), tree));
}

/** Whether a map holds only the fields of one object, and is not a collection of whole schemas or a call's options. */
export function isOnlyFields(expr: SchemaExpr, tree: SchemaTree): boolean {
  const fields = expr.kind === "map" ? expr.entries.filter(({ key }) => key !== undefined) : [];
  const holdsObject = (part: SchemaExpr): boolean =>
    TAKES_SHAPE.test(lastNameOf(part)) || childrenOf(part).some(holdsObject);
  return (
    fields.some(({ value }) => isZod(value, tree) && !holdsObject(value)) &&
    fields.every(({ value }) => isZod(resolve(value, tree), tree))
  );
}

export function visitZod(expr: SchemaExpr, location: SchemaLocation, onDescription: DescriptionVisitor): void {
  if (expr.kind === "thunk") visitZod(expr.value, location, onDescription);
  if (expr.kind === "member") visitZod(expr.of, location, onDescription);
  if (expr.kind === "map")
    for (const { key, value } of expr.entries) visitZod(value, fieldLocation(location, key), onDescription);
  if (expr.kind !== "call") return;
  const name = lastNameOf(expr);
  const inner = /^(array|set)$/.test(name) ? innerLocation(location, "item") : location;
  visitZod(expr.of, inner, onDescription);
  if (name === "describe") onDescription(expr.items[0], location);
  for (const [position, item] of expr.items.entries()) {
    if (position === 0 && TAKES_DATA.test(name)) continue;
    // Zod 3 takes a description among any schema's options, as `meta` does.
    if (item.kind === "map" && !(position === 0 && TAKES_SHAPE.test(name)))
      onDescription(entryOf(item, "description"), location);
    else if (item.kind === "list") visitOptions(name, item.items, location, onDescription);
    else if (!/record|catchall/i.test(name)) visitZod(item, inner, onDescription);
    else
      visitZod(item, innerLocation(location, position === 0 && expr.items.length > 1 ? "key" : "value"), onDescription);
  }
}

function visitOptions(
  name: string,
  options: readonly SchemaExpr[],
  location: SchemaLocation,
  onDescription: DescriptionVisitor,
): void {
  for (const [index, option] of options.entries()) {
    visitZod(
      option,
      name === "tuple" ? fieldLocation(location, String(index)) : optionLocation(location, tagOf(option), index),
      onDescription,
    );
  }
}

/** The value of an option's first literal. */
function tagOf(expr: SchemaExpr): string | undefined {
  if (expr.kind === "call" && lastNameOf(expr) === "literal") return textOf(expr.items[0]);
  return childrenOf(expr).map(tagOf).find(Boolean);
}
