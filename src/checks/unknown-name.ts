import { suggest } from "../base/problem";

/** An error message for the first of `names` that is not `known`. `what` is their noun, such as "column". */
export function unknownName(names: readonly string[], known: readonly string[], what: string): string | undefined {
  const unknown = names.find((name) => !known.includes(name));
  return unknown === undefined ? undefined : `The cases have no ${what} "${unknown}". ${suggest(unknown, known)}`;
}
