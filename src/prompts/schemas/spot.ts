import type { Term } from "./term";

/** A place in a schema, from which its description is named. */
export interface Spot {
  path: readonly string[];
  /** Tells an item's own description from its list's. The item's fields need no such word: `Order.lines.sku`. */
  own?: readonly string[];
}

/** Is told of each description, which is a text or an expression that may lead to one. */
export type Note = (description: Term | undefined, spot: Spot) => void;

export function fieldSpot({ path }: Spot, key: string | undefined): Spot {
  return { path: key === undefined ? path : [...path, key] };
}

export function innerSpot({ path, own = [] }: Spot, word: string): Spot {
  return { path, own: [...own, word] };
}

/** An option of a union goes by its tag, which survives a change of order. */
export function optionSpot(spot: Spot, tag: string | undefined, index: number): Spot {
  return tag === undefined ? innerSpot(spot, `option${index + 1}`) : fieldSpot(spot, tag);
}

/** Gives out names that a place can spell, and numbers those that were given before. */
export function namer(): (words: readonly string[]) => string {
  const uses = new Map<string, number>();
  return (words) => {
    const name = words.join(".").replace(/[#/\\\s]+/g, "_");
    const use = (uses.get(name) ?? 0) + 1;
    uses.set(name, use);
    return use === 1 ? name : `${name}~${use}`;
  };
}
