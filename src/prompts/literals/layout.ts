/** Helpers for the indentation and line ends of source text. */

export function indented(text: string, margin: string): string {
  return text.replace(/(?<=^|\n)(?=[^\n])/g, margin);
}

/** Indents every line but the first, for a text that starts and ends in the middle of a source line. */
export function hanging(text: string, margin: string): string {
  return text.replace(/\n(?!\n)/g, `\n${margin}`);
}

/** The shortest indentation among the lines that are not blank. */
export function marginOf(text: string): string | undefined {
  const indents = text.match(/(?<=^|\n)[ \t]*(?=[^ \t\r\n])/g) ?? [];
  return indents.toSorted((a, b) => a.length - b.length)[0];
}

/** If every line is indented, escapes the first blank, or the language would strip that indentation as margin. */
export function withEscapedIndent(body: string): string {
  return marginOf(body) === "" ? body : body.replace(/[ \t]/, (blank) => (blank === " " ? "\\s" : "\\t"));
}

export function lineStart(source: string, offset: number): number {
  return offset === 0 ? 0 : source.lastIndexOf("\n", offset - 1) + 1;
}

export function indentAt(source: string, offset: number): string {
  return /^[ \t]*/.exec(source.slice(lineStart(source, offset), offset))?.[0] ?? "";
}

/** The text with the line ends that the file has at `offset`. */
export function withLineEnds(text: string, source: string, offset: number): string {
  const next = source.indexOf("\n", offset);
  return source[(next < 0 ? source.lastIndexOf("\n") : next) - 1] === "\r" ? text.replaceAll("\n", "\r\n") : text;
}

/** Cuts a line into rows of about `width` characters, each but the last ending in a single space. */
export function wrapRows(line: string, width: number): string[] {
  const rows: string[] = [];
  let row = "";
  for (const word of line.split(/(?<=\S )(?=\S)/)) {
    if (row && row.length + word.length > width) {
      rows.push(row);
      row = "";
    }
    row += word;
  }
  return [...rows, row];
}

/** The same rows for joining with a space: without the space that ends each. */
export function wrapRowsWithoutSpaces(line: string, width: number): string[] {
  return wrapRows(line, width).map((row, index, all) => (index < all.length - 1 ? row.slice(0, -1) : row));
}
