import type { SchemaExpr } from "../syntax/tree";

/** A place in a schema, from which its description is named. */
export interface SchemaLocation {
  path: readonly string[];
  /** Tells an item's own description from its list's. The item's fields need no such word: `Order.lines.sku`. */
  own?: readonly string[];
}

/** Is told of each description, which is a text or an expression that may lead to one. */
export type DescriptionVisitor = (description: SchemaExpr | undefined, location: SchemaLocation) => void;

export function fieldLocation({ path }: SchemaLocation, key: string | undefined): SchemaLocation {
  return { path: key === undefined ? path : [...path, key] };
}

export function innerLocation({ path, own = [] }: SchemaLocation, word: string): SchemaLocation {
  return { path, own: [...own, word] };
}

/** An option of a union goes by its tag, which survives a change of order. */
export function optionLocation(location: SchemaLocation, tag: string | undefined, index: number): SchemaLocation {
  return tag === undefined ? innerLocation(location, `option${index + 1}`) : fieldLocation(location, tag);
}

/** Gives out names that a place can spell, and numbers those that were given before. */
export function uniqueNamer(): (words: readonly string[]) => string {
  const uses = new Map<string, number>();
  return (words) => {
    const name = words.join(".").replace(/[#/\\\s]+/g, "_");
    const use = (uses.get(name) ?? 0) + 1;
    uses.set(name, use);
    return use === 1 ? name : `${name}~${use}`;
  };
}
