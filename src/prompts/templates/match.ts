import { render, syntaxOf, type Template } from "./template";

/** Finds a template in a text that an application sent, and so the values that it was filled with. */

export interface TemplateMatch {
  start: number;
  end: number;
  /** By each variable's column. */
  values: Record<string, string>;
  /** Other values would give the same text, since one holds the words that part it from the one before. */
  isAmbiguous: boolean;
  /** Set if the last variable has so little text after it that its value may have taken in what follows the prompt. */
  openEnd?: { column: string; closing: string };
}

/** Fixed text shorter than this could be anywhere. */
const FEWEST_CHARACTERS = 8;
/** Stands for a variable while a template is split. Unicode keeps it out of texts. */
const HOLE = "\uFDD0";

/** The text without the margin that all its lines share, as Python's `dedent` and `cleandoc` give it. */
export function dedented(text: string): string {
  const margins = [...text.matchAll(/\n([ \t]*)\S/g)].map(([, margin = ""]) => margin.length);
  return margins.length === 0 ? text : text.replace(new RegExp(`\\n[ \\t]{0,${Math.min(...margins)}}`, "g"), "\n");
}

/**
 * A matcher for a template with plain variables, or `undefined` if no text could show their values: it has too little
 * fixed text, or two variables with none between them. Applications often trim a prompt, so its outer white space is
 * no part of a match.
 */
export function templateMatcher(
  text: string,
  template: Template,
): ((sent: string) => TemplateMatch | undefined) | undefined {
  const core = text.trim();
  const holes = Object.fromEntries(template.variables.map(({ column }, at) => [column, `${HOLE}${at}${HOLE}`]));
  const pieces = render(core, template, holes).split(HOLE);
  const fixed = pieces.filter((_, at) => at % 2 === 0);
  const columns = pieces.flatMap((piece, at) =>
    at % 2 === 1 ? (template.variables[Number(piece)]?.column ?? []) : [],
  );
  if (fixed.join("").trim().length < FEWEST_CHARACTERS || fixed.slice(1, -1).includes("")) return undefined;
  const [lead, trail] = [text.slice(0, text.length - text.trimStart().length), text.slice(text.trimEnd().length)];
  const [column = "", closing = ""] = [columns.at(-1), fixed.at(-1)];
  const isOpen =
    columns.length > 0 && closing.length < FEWEST_CHARACTERS && columns.indexOf(column) === columns.length - 1;
  const openEnd = isOpen ? { column, closing } : undefined;

  return (sent) => {
    const [first = "", ...rest] = fixed;
    // A variable at either end takes all that the message has there.
    const start = first === "" ? (sent.startsWith(lead) ? lead.length : 0) : sent.indexOf(first);
    if (start < 0) return undefined;
    const values: Record<string, string> = {};
    let end = start + first.length;
    for (const [at, piece] of rest.entries()) {
      const column = columns[at] ?? "";
      const known = values[column];
      const last = sent.length - (sent.endsWith(trail) ? trail.length : 0);
      // A value may hold the words that follow it, so the template's last words are looked for from the end.
      const next =
        known !== undefined
          ? end + known.length
          : piece === ""
            ? Math.max(end, last)
            : at === rest.length - 1
              ? sent.lastIndexOf(piece)
              : sent.indexOf(piece, end);
      if (next < end) return undefined;
      values[column] = sent.slice(end, next);
      end = next + piece.length;
    }
    if (render(core, template, values) !== sent.slice(start, end)) return undefined;
    const isAmbiguous = columns.some((column, at) => at > 0 && values[column]?.includes(fixed[at] ?? ""));
    return { start, end, values, openEnd, isAmbiguous: isAmbiguous && new Set(columns).size > 1 };
  };
}

/** A template's fixed words, line by line. */
export function fixedLinesOf(text: string, template: Template): string[] {
  return text.split(syntaxOf(template, "\\n")).flatMap((line) => line.trim() || []);
}

/** A call that holds half of a prompt's fixed words, by line, is taken for one of another version of that prompt. */
export function isAlike(lines: readonly string[], sent: string): boolean {
  return 2 * lines.filter((line) => sent.includes(line)).join("").length >= Math.max(1, lines.join("").length);
}
