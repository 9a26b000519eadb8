import { editLiteral } from "../editing/in-literal";
import { type DataPath, identifierIn, type Literal, quoted, type StringExpression } from "../literal";

/** The expression that is just one literal, as every value in a data file is. */
export function expressionOf(literal: Literal, keys: DataPath, source: string): StringExpression {
  const name = identifierIn(keys.findLast((key) => typeof key === "string") ?? "");
  const { start, end, atoms, quotings } = literal;
  const rewrites = (text: string): string[] => quoted(text, quotings);
  const inset = (text: string): string => text;
  const edit: StringExpression["edit"] = (text, cautious) =>
    editLiteral({ source, holes: [], inset, cautious }, literal, atoms, text);
  return { name, keys, start, end, atoms, literals: [literal], template: "unknown", rewrites, edit, inset };
}
