import path from "node:path";
import { lineAt } from "../base/files/text-file";
import { Problem } from "../base/problem";
import { frontMatterOf } from "./formats/body";
import { frontMatterReader } from "./formats/front-matter-reader";
import { resolveAnchor, SELECT_AGAIN, uniqueTextAfter, uniqueTextBefore } from "./literals/anchors";
import type { Atom } from "./literals/atoms";
import { plainTextSlot } from "./literals/editing/prose";
import type { Reader, Span, StringExpression } from "./literals/literal";
import { spanSlot, wholeSlot } from "./literals/slots";
import { isOtherCode, readerFor } from "./literals/syntaxes";
import type { Anchor, Slot } from "./slot";

export { isSourceCode } from "./literals/syntaxes";

/** Names a selection, and makes an anchor that finds it again after any text is written in its place. */
export async function describeSelection(
  file: string,
  source: string,
  start: number,
  end: number,
): Promise<{ name: string; anchor: Anchor }> {
  const read = await readerAt(file, source, start, end);
  if (!read) return { name: "selection", anchor: proseAnchor(file, source, { start, end }) };

  // White space, parentheses and a closing `;` are easily selected along with a string.
  const slack = (from: number, to: number): boolean => from >= to || /^[\s(),;]*$/.test(source.slice(from, to));
  const expression = read(source, { start, end }).expressions.findLast(
    (found) =>
      slack(start, found.start) &&
      slack(found.end, end) &&
      (found.literals.some((literal) => literal.start <= end && start <= literal.end) || start <= found.start) &&
      (start === end ? found.start <= start && end <= found.end : found.start < end && start < found.end),
  );
  if (!expression) {
    throw new Problem(
      "The selection is not within one string, and a prompt written there would break the file. " +
        "Select a string, or some of the text between its quotes.",
      { file, line: lineAt(source, start) },
    );
  }
  const name = expression.name ?? "selection";
  const part = selectedSpan(expression, { start, end });
  if (!part) {
    const lineBreak = /\r?\n\s*$/.exec(source.slice(Math.max(0, expression.start - 200), expression.start))?.[0] ?? "";
    return { name, anchor: { after: uniqueTextBefore(file, source, expression.start - lineBreak.length) } };
  }
  const after = uniqueTextBefore(file, source, part.start, expression.start);
  if (part.end === valueEnd(expression)) return { name, anchor: { after } };
  return { name, anchor: { after, before: uniqueTextAfter(source, part.start, part.end, expression.end) } };
}

/** The slot that an anchor points to. The slot refuses a new text that the anchor would not find again. */
export async function locateSelection(file: string, source: string, anchor: Anchor): Promise<Slot> {
  const { start, end } = resolveAnchor(file, source, anchor);
  const read = anchor.verbatim ? undefined : await readerAt(file, source, start, end);
  const slot = slotAt(file, source, anchor, read);
  const toSource = (text: string): string => {
    const code = slot.spell(text);
    if (text === slot.text) return code;
    try {
      const edited = source.slice(0, slot.start) + code + source.slice(slot.end);
      if (slotAt(file, edited, anchor, read).text === text) return code;
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
    }
    const marks = [anchor.after, anchor.before].flatMap((mark) => (mark ? [JSON.stringify(mark)] : [])).join(" or ");
    const reason = text.includes("\r")
      ? "The new text holds a carriage return, which would be read as a line end here. Remove it."
      : `The new text would not be found again, as it repeats ${marks}, which marks its place. Reword it, or select more.`;
    throw new Problem(reason, { file, line: lineAt(source, slot.start) });
  };
  return { ...slot, spell: toSource };
}

/** The reader for the strings at a place, or `undefined` where the text is prose. */
async function readerAt(file: string, source: string, start: number, end?: number): Promise<Reader | undefined> {
  if (isOtherCode(file)) {
    throw new Problem(
      `Burnish cannot write strings in ${path.extname(file)} files safely. Move the prompt to a text file, and select it there.`,
      { file, line: lineAt(source, start) },
    );
  }
  const read = await readerFor(file);
  const length = frontMatterOf(source).length;
  if (read || start === 0 || start >= length || (end ?? start) > length) return read;
  return frontMatterReader();
}

export function proseAnchor(file: string, source: string, { start, end }: Span): Anchor {
  // White space alone marks no place, so at either end of the file it joins the selection.
  const after = source.slice(0, start).trim() ? uniqueTextBefore(file, source, start, 0) : "";
  return source.slice(end).trim() ? { after, before: uniqueTextAfter(source, start, end, source.length) } : { after };
}

/** The words selected within one literal, or `undefined` where the selection means the whole expression. */
function selectedSpan({ atoms, literals }: StringExpression, { start, end }: Span): Span | undefined {
  const words = atoms.filter((atom) => atom.text.trim() !== "");
  const selected = words.filter((atom) => start < end && atom.start < end && start < atom.end);
  const [first, last] = [selected[0], selected.at(-1)];
  if (!first || !last) return undefined;
  const literal = literals.find((candidate) => holds(candidate, first) && holds(candidate, last));
  if (!literal || words.filter((atom) => holds(literal, atom)).length === selected.length) return undefined;
  return { start: first.start, end: last.end };
}

function slotAt(file: string, source: string, anchor: Anchor, read: Reader | undefined): Slot {
  const { start, end } = resolveAnchor(file, source, anchor);
  if (!read) return plainTextSlot(source, { start, end: end ?? source.length });

  const sourceFile = { file, source, read };
  const opening = start + (/^[\s({]*/.exec(source.slice(start))?.[0].length ?? 0);
  const { expressions } = read(source, { start, end: end ?? opening });
  const startsHere = (atom: Atom): boolean => atom.start === start && atom.hole?.operand === undefined;
  const inText = expressions.some((found) => found.start < start && found.atoms.some(startsHere));
  const whole = expressions.find((found) => found.start >= start && found.start <= opening);
  if (whole && !inText && end === undefined) return wholeSlot(sourceFile, whole);

  for (const expression of expressions.toReversed()) {
    const span = { start, end: end ?? Math.max(start, valueEnd(expression)) };
    const literal = expression.literals.find((candidate) => holds(candidate, { start, end: start }));
    const torn = expression.atoms.some((atom) => [span.start, span.end].some((at) => atom.start < at && at < atom.end));
    if (literal && !torn && holds(expression, span)) return spanSlot(sourceFile, expression, literal, span);
  }
  throw new Problem(`No string follows ${JSON.stringify(anchor.after)} any more. ${SELECT_AGAIN}`, {
    file,
    line: lineAt(source, start),
  });
}

/** Where the last character of an expression's text ends. The line break that ends a YAML block lies outside it. */
function valueEnd({ atoms, start, end }: StringExpression): number {
  return atoms.findLast((atom) => atom.end <= end)?.end ?? start;
}

function holds(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}
