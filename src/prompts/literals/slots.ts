import { lineAt } from "../../base/files/text-file";
import { Problem } from "../../base/problem";
import type { Interpolation, Slot } from "../slot";
import { type Atom, type Hole, holesOf, textOf, withLf } from "./atoms";
import { COMMENT } from "./concatenation";
import { editLiteral } from "./editing/in-literal";
import { needsNewLayout } from "./editing/new-layout";
import { hanging, withLineEnds } from "./layout";
import type { Literal, Reader, Span, StringExpression } from "./literal";
import { MARK, marked, markedHoles, unmarked } from "./marks";

/** A file's text, with the reader that checks what is written into it. */
export interface SourceFile {
  file: string;
  source: string;
  read: Reader;
}

/**
 * The slot of a whole expression. Each way to write a new text is parsed in place, and the first that reads back is
 * used.
 */
export function wholeSlot(sourceFile: SourceFile, expression: StringExpression): Slot {
  const { start, end, atoms } = expression;
  return slotOf(sourceFile, expression, { start, end }, atoms, {
    edit: (text, cautious) => {
      const code = expression.edit(text, cautious);
      return code !== undefined && needsNewLayout(expression, text, code) ? undefined : code;
    },
    rewrites: (text) => expression.rewrites(text),
    // A rewrite may put brackets around itself, and the comments of removed last lines may follow it.
    fits: (found, written, edited) =>
      found.start >= written.start &&
      found.end <= written.end &&
      /^[\s(){}]*$/.test(
        edited.slice(written.start, found.start) + edited.slice(found.end, written.end).replace(COMMENT, ""),
      ),
    advice: "Move the prompt to an ordinary string or a file of its own.",
  });
}

/** The slot of a span inside one literal, whose quoting must stay as it is. */
export function spanSlot(sourceFile: SourceFile, expression: StringExpression, literal: Literal, span: Span): Slot {
  const [own] = literal.quotings;
  const atoms = expression.atoms.filter((atom) => atom.start >= span.start && atom.end <= span.end);
  return slotOf(sourceFile, expression, span, atoms, {
    edit: (text, cautious) => {
      const context = { source: sourceFile.source, holes: holesOf(atoms), inset: expression.inset, cautious };
      return editLiteral(context, literal, atoms, text, span);
    },
    rewrites: (text) => {
      const body = own?.encode(expression.inset(text));
      return body === undefined ? [] : [hanging(body, own?.margin ?? "")];
    },
    fits: (found, written) => found.start === expression.start && found.end - written.end === expression.end - span.end,
    advice: "Select the whole string, so that its quoting can change.",
  });
}

interface WriteStrategy {
  edit: StringExpression["edit"];
  rewrites(text: string): string[];
  /** Whether an expression that was found in the edited source is the one that was written. */
  fits(found: Span, written: Span, edited: string): boolean;
  advice: string;
}

function slotOf(
  sourceFile: SourceFile,
  expression: StringExpression,
  span: Span,
  atoms: readonly Atom[],
  strategy: WriteStrategy,
): Slot {
  const { file, source, read } = sourceFile;
  const original = textOf(atoms);
  const holes = holesOf(atoms);
  const refusal = (reason: string): Problem => new Problem(reason, { file, line: lineAt(source, span.start) });

  /** Sources to try for a text: edits of the present source first, and then whole rewrites. */
  function* sourcesFor(drafts: readonly string[]): Generator<string> {
    const tried = new Set<string>();
    for (const cautious of [false, true]) {
      for (const draft of drafts) {
        const code = strategy.edit(draft, cautious);
        if (code === undefined || tried.has(code)) continue;
        tried.add(code);
        yield code;
      }
    }
    for (const rewrite of drafts.flatMap(strategy.rewrites))
      yield withLineEnds(unmarked(rewrite, holes), source, span.start);
  }

  const toSource = (text: string): string => {
    if (text === original) return source.slice(span.start, span.end);
    if (MARK.test(text)) throw refusal("The text holds half of a Unicode character, which no file can. Remove it.");
    const draft = marked(text, atoms, (token) => {
      throw refusal(
        `${token} is both a variable and plain text in this string, and the new text does not show which is which. Rename the variable.`,
      );
    });
    const used = markedHoles(draft, holes);
    const order = positionsOf(holes);
    if (positionsOf(used) !== order) throw refusal(`This template is filled by position. Keep ${order} in that order.`);

    const inside = expression.atoms.length === atoms.length;
    const lead = inside ? [] : expression.atoms.filter((atom) => atom.start < span.start);
    const trail = inside ? [] : expression.atoms.filter((atom) => atom.end > span.end);
    const value = textOf(lead) + text + textOf(trail);
    const tokens = tokensOf([...holesOf(lead), ...used, ...holesOf(trail)]);
    // In PHP and C#, a CRLF file's own line ends put `\r\n` in the value.
    const drafts = draft.includes("\r\n") && source.includes("\r\n") ? [withLf(draft), draft] : [draft];
    for (const code of sourcesFor(drafts)) {
      const edited = source.slice(0, span.start) + code + source.slice(span.end);
      const written = { start: span.start, end: span.start + code.length };
      const { expressions, wellFormed } = read(edited, written);
      const found = expressions.find((candidate) => strategy.fits(candidate, written, edited));
      if (!found || textOf(found.atoms) !== value || tokensOf(holesOf(found.atoms)) !== tokens) continue;
      if (wellFormed || !read(source, span).wellFormed) return code;
    }
    throw refusal(`This kind of string cannot hold the new text exactly. ${strategy.advice}`);
  };
  return {
    start: span.start,
    end: span.end,
    text: original,
    interpolations: interpolationsOf(holes),
    template: expression.template,
    spell: toSource,
  };
}

function interpolationsOf(holes: readonly Hole[]): Interpolation[] {
  const distinct = holes.filter(
    (hole, at) => hole.positional || holes.findIndex(({ token }) => token === hole.token) === at,
  );
  return distinct.map(({ token, expression }) => ({ token, expression }));
}

function tokensOf(holes: readonly Hole[]): string {
  return holes.map((hole) => hole.token).join(", ");
}

function positionsOf(holes: readonly Hole[]): string {
  return tokensOf(holes.filter((hole) => hole.positional));
}
