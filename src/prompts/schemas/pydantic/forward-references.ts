import { LIMITS } from "../../../base/limits";
import type { SchemaExpr, SchemaExprForm, SchemaExprOf } from "../syntax/tree";

/** Parses a type in quotes, such as `"list[Node] | None"`. Anything beyond names and brackets gets the kind `other`. */
export function forwardReference({ start, end, value }: SchemaExprOf<"text">): SchemaExpr {
  const tokens =
    value.match(/[\p{L}_][\p{L}\p{N}_.]*|'[^'\\]*'|"[^"\\]*"|\.{3}|\S/gu)?.slice(0, 10 * LIMITS.nesting) ?? [];
  const expr = (form: SchemaExprForm): SchemaExpr => ({ start, end, ...form });
  const unknown = expr({ kind: "other", items: [] });
  const take = (token: string): boolean => tokens[0] === token && tokens.shift() !== undefined;
  const several = (read: () => SchemaExpr, separator: string): SchemaExpr[] => [
    read(),
    ...(take(separator) ? several(read, separator) : []),
  ];
  const union = (): SchemaExpr => {
    const items = several(single, "|");
    return items[0] && items.length === 1 ? items[0] : expr({ kind: "union", items });
  };
  const single = (): SchemaExpr => {
    const token = tokens.shift() ?? "";
    if (/^["']./.test(token)) return expr({ kind: "text", value: token.slice(1, -1) });
    if (token === "None") return expr({ kind: "scalar", value: null });
    if (!/^[\p{L}_.]/u.test(token)) return unknown;
    const of = expr({ kind: "name", name: token.replace(/^.*\w\./, "") });
    if (!take("[")) return of;
    const items = several(union, ",");
    return take("]") ? expr({ kind: "index", of, items }) : unknown;
  };
  const type = union();
  return tokens.length === 0 ? type : unknown;
}
