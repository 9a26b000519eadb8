import { LIMITS } from "../../../base/limits";
import type { Form, Term, TermOf } from "../term";

/** Reads a type that stands in quotes, such as `"list[Node] | None"`. What is more than names and brackets is `other`. */
export function forwardReference({ start, end, value }: TermOf<"text">): Term {
  const tokens =
    value.match(/[\p{L}_][\p{L}\p{N}_.]*|'[^'\\]*'|"[^"\\]*"|\.{3}|\S/gu)?.slice(0, 10 * LIMITS.nesting) ?? [];
  const term = (form: Form): Term => ({ start, end, ...form });
  const unknown = term({ kind: "other", items: [] });
  const take = (token: string): boolean => tokens[0] === token && tokens.shift() !== undefined;
  const several = (read: () => Term, separator: string): Term[] => [
    read(),
    ...(take(separator) ? several(read, separator) : []),
  ];
  const union = (): Term => {
    const items = several(single, "|");
    return items[0] && items.length === 1 ? items[0] : term({ kind: "union", items });
  };
  const single = (): Term => {
    const token = tokens.shift() ?? "";
    if (/^["']./.test(token)) return term({ kind: "text", value: token.slice(1, -1) });
    if (token === "None") return term({ kind: "scalar", value: null });
    if (!/^[\p{L}_.]/u.test(token)) return unknown;
    const of = term({ kind: "name", name: token.replace(/^.*\w\./, "") });
    if (!take("[")) return of;
    const items = several(union, ",");
    return take("]") ? term({ kind: "index", of, items }) : unknown;
  };
  const type = union();
  return tokens.length === 0 ? type : unknown;
}
