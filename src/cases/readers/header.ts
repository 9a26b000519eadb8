/** One row of a grid of text, with the line of the file where it starts. */
export interface TableLine {
  cells: string[];
  line: number;
}

/** How many rows are sampled to detect a table's layout. */
export const SAMPLE_ROWS = 50;
const MAX_TITLE_ROWS = 4;

export function isBlank(cell: string): boolean {
  return cell.trim() === "";
}

export function hasText({ cells }: TableLine): boolean {
  return !cells.every(isBlank);
}

function filled({ cells }: TableLine): number {
  return cells.filter((cell) => !isBlank(cell)).length;
}

/** How many of the columns `input` and `expected` a row names. */
export function knownNames({ cells }: TableLine): number {
  const names = cells.map((cell) => cell.trim().toLowerCase());
  return Number(names.includes("input")) + Number(names.includes("expected"));
}

/** The width that at least half of the rows reach. */
export function usualWidth(lines: readonly TableLine[]): number {
  return lines.map(({ cells }) => cells.length).sort((a, b) => a - b)[Math.floor(lines.length / 2)] ?? 0;
}

/**
 * The index of the header among a table's non-empty rows. A title, an export's details or group names may precede it.
 */
export function headerIndex(lines: readonly TableLine[]): number {
  const sample = lines.slice(0, SAMPLE_ROWS);
  const named = sample.findIndex((line, at) => isNamedHeader(line, sample.slice(0, at)));
  if (named >= 0) return named;
  const likely = sample.findIndex((line, at) => filled(line) > 1 && !isPreamble(line, sample.slice(at + 1)));
  return likely > 0 && startsTable(sample, likely) ? likely : loneHeader(sample);
}

/**
 * "input" or "expected" could also be a case's text, so a row with only one of the two must stand out from those above.
 */
function isNamedHeader(line: TableLine, above: readonly TableLine[]): boolean {
  const known = knownNames(line);
  if (known !== 1) return known === 2;
  const title = above.length === 1 || followsGap(line, above.at(-1));
  return above.every((each) => filled(each) < filled(line)) || (title && filled(line) === 1);
}

function followsGap(line: TableLine, previous: TableLine | undefined): boolean {
  return previous !== undefined && line.line > previous.line + previous.cells.join("").split("\n").length;
}

/**
 * Whether a row is a title or a row of group names. Such a row is emptier than a header below it, and is either set off
 * from that header by an empty row or has the same columns.
 */
function isPreamble(line: TableLine, below: readonly TableLine[]): boolean {
  const at = below.findIndex((each) => filled(each) > filled(line));
  const header = below[at];
  if (!header || !looksLikeNames(header)) return false;
  const groupNames = at === 0 && line.cells.length === header.cells.length && 2 * filled(line) <= filled(header);
  return groupNames || followsGap(header, below[at - 1] ?? line);
}

function looksLikeNames({ cells }: TableLine): boolean {
  return cells.every((cell) => isBlank(cell) || (cell.length <= 60 && /^[^{}"\n]*\p{L}[^{}"\n]*$/u.test(cell)));
}

/** Tells a title above a table from a single column whose texts hold commas. */
function startsTable(sample: readonly TableLine[], at: number): boolean {
  const [header, ...below] = sample.slice(at);
  if (!header || !looksLikeNames(header) || usualWidth(below) < 2) return false;
  if (followsGap(header, sample[at - 1])) return true;
  const prose = header.cells.slice(1).every((cell) => isBlank(cell) || cell.startsWith(" "));
  return !prose && below.filter(({ cells }) => cells.length > 1).length >= 0.9 * below.length;
}

/** The header of a single column is its first row, unless that is a title and a one-word name is set off below it. */
function loneHeader(sample: readonly TableLine[]): number {
  const isName = ({ cells }: TableLine): boolean => /^[\p{L}_][\p{L}\d_-]*$/u.test(cells.join(" ").trim());
  const at = sample.slice(0, MAX_TITLE_ROWS + 1).findIndex(isName);
  const [above, header, first] = [sample[at - 1], sample[at], sample[at + 1]];
  if (!sample[0] || filled(sample[0]) > 1 || !above || !header || !first || followsGap(first, header)) return 0;
  return followsGap(header, above) || above.cells[0]?.startsWith("#") ? at : 0;
}
