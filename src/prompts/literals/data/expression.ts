import { editLiteral } from "../editing/in-literal";
import { type DataPath, identifierIn, type Literal, quoted, type StringExpression } from "../literal";

/** The expression that consists of one literal, as every string in a data file does. */
export function expressionOf(literal: Literal, keys: DataPath, source: string): StringExpression {
  const name = identifierIn(keys.findLast((key) => typeof key === "string") ?? "");
  const { start, end, atoms, quotings } = literal;
  const rewrites = (text: string): string[] => quoted(text, quotings);
  const inset = (text: string): string => text;
  const edit: StringExpression["edit"] = (text, cautious) =>
    editLiteral({ source, holes: [], inset, cautious }, literal, atoms, text);
  return { name, keys, start, end, atoms, literals: [literal], template: "unknown", rewrites, edit, inset };
}
