import type { SchemaExpr } from "../syntax/tree";

/** A position in a schema, which gives the description there its name. */
export interface SchemaLocation {
  path: readonly string[];
  /**
   * Words that tell an item's own description from its list's. The item's fields do without them: `Order.lines.sku`.
   */
  own?: readonly string[];
}

/** Called for each description, which is a text or an expression that may resolve to a text. */
export type DescriptionVisitor = (description: SchemaExpr | undefined, location: SchemaLocation) => void;

export function fieldLocation({ path }: SchemaLocation, key: string | undefined): SchemaLocation {
  return { path: key === undefined ? path : [...path, key] };
}

export function innerLocation({ path, own = [] }: SchemaLocation, word: string): SchemaLocation {
  return { path, own: [...own, word] };
}

/** An option of a union is named by its tag if it has one, since a tag survives reordering. */
export function optionLocation(location: SchemaLocation, tag: string | undefined, index: number): SchemaLocation {
  return tag === undefined ? innerLocation(location, `option${index + 1}`) : fieldLocation(location, tag);
}

/**
 * Returns a function that joins words into a name fit for `FILE#NAME`, and numbers any name that it has given before.
 */
export function uniqueNamer(): (words: readonly string[]) => string {
  const uses = new Map<string, number>();
  return (words) => {
    const name = words.join(".").replace(/[#/\\\s]+/g, "_");
    const use = (uses.get(name) ?? 0) + 1;
    uses.set(name, use);
    return use === 1 ? name : `${name}~${use}`;
  };
}
