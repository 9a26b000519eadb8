import { namesMatching } from "../loader";
import type { JinjaExpression } from "../syntax/tree";

/** The names of the templates that a tag may load, or undefined if they cannot be determined. */
export function namesFor(node: JinjaExpression, folder: string | undefined): string[] | undefined {
  if (node.type === "literal") return [String(node.value)];
  const choices =
    node.type === "conditional"
      ? [node.body, node.otherwise ?? node.body]
      : node.type === "list" || node.type === "tuple"
        ? node.items
        : undefined;
  const named = choices?.map((choice) => namesFor(choice, folder));
  if (named) return named.every((each) => each !== undefined) ? named.flat() : undefined;
  const pieces = piecesOf(node).map((piece) => (piece.type === "literal" ? String(piece.value) : ""));
  const [start = "", end = ""] = [pieces[0], pieces.at(-1)];
  if (start + end === "" || pieces.slice(1).some((piece) => piece.includes("/"))) return undefined;
  return folder === undefined ? [] : namesMatching(start, end, folder);
}

function piecesOf(node: JinjaExpression): JinjaExpression[] {
  if (node.type === "arithmetic" && node.operator === "+") return [node.left, node.right].flatMap(piecesOf);
  return node.type === "concat" ? node.items : [node];
}
