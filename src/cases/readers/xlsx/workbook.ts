import path from "node:path";
import { messageOf, Problem, suggest } from "../../../base/problem";
import { headerIndex, knownNames } from "../header";
import type { DataFile, ReadOptions } from "../reader";
import { tableRows } from "../table";
import { type Archive, openArchive } from "./archive";
import { readFormats } from "./formats";
import { type Grid, readGrid, readSharedStrings, type Workbook } from "./sheet";

interface Sheet {
  name: string;
  part: string | undefined;
  hidden: boolean;
}

type ReadSheet = Grid & { name: string };

/** A link from one file of the archive to another. */
interface Relation {
  id: string | undefined;
  type: string;
  part: string;
}

export async function readWorkbook(file: string, { sheet: wanted }: ReadOptions): Promise<DataFile> {
  try {
    const { book, sheets } = await openBook(file);
    const sheet = wanted === undefined ? await likelySheet(book, sheets) : await namedSheet(book, sheets, wanted);
    return sheet ? { rows: rowsOf(sheet, file), sheet: sheet.name } : { rows: [] };
  } catch (error) {
    if (error instanceof Problem) throw error;
    const detail = messageOf(error).split(/\.(?: |$)/)[0];
    throw new Problem(
      `This is not an .xlsx workbook, or it is damaged or has a password (${detail}). Save it again as .xlsx with no password, or as CSV.`,
      { file },
    );
  }
}

async function openBook(file: string): Promise<{ book: Workbook; sheets: Sheet[] }> {
  const archive = await openArchive(file);
  const main = (await relationsOf(archive, "")).find(({ type }) => type === "officeDocument")?.part ?? "";
  const relations = await relationsOf(archive, main);
  const parts = new Map(relations.map(({ id, part }) => [id, part]));
  const sheets: Sheet[] = [];
  let from1904 = false;
  await archive(main, {
    open(element, attributes) {
      const { name = "", state = "visible", date1904 } = attributes;
      if (element === "workbookPr") from1904 ||= date1904 === "1" || date1904 === "true";
      if (element !== "sheet") return;
      const id = Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1];
      sheets.push({ name, part: parts.get(id), hidden: state !== "visible" });
    },
  });
  if (sheets.length === 0) throw new Error("it has no sheets");
  const partOf = (kind: string): string | undefined => relations.find(({ type }) => type === kind)?.part;
  const strings = await readSharedStrings(archive, partOf("sharedStrings"), file);
  return { book: { file, archive, strings, show: await readFormats(archive, partOf("styles"), from1904) }, sheets };
}

async function relationsOf(archive: Archive, part: string): Promise<Relation[]> {
  const { dir, base } = path.posix.parse(part);
  const relations: Relation[] = [];
  await archive(path.posix.join(dir, "_rels", `${base}.rels`), {
    open(_, { Id: id, Type: type = "", Target: target }) {
      if (target)
        relations.push({ id, type: path.posix.basename(type), part: path.posix.resolve("/", dir, target).slice(1) });
    },
  });
  return relations;
}

async function namedSheet(book: Workbook, sheets: readonly Sheet[], wanted: string): Promise<ReadSheet> {
  const sheet = sheets.find(({ name }) => name.trim().toLowerCase() === wanted.trim().toLowerCase());
  if (sheet) return { name: sheet.name, ...(await readGrid(book, sheet.part)) };
  const names = sheets.map(({ name }) => name);
  throw new Problem(`The workbook has no sheet "${wanted}". ${suggest(wanted, names)}`, { file: book.file });
}

/** The only visible sheet with text, or else the only one with a column `input` or `expected`. */
async function likelySheet(book: Workbook, sheets: readonly Sheet[]): Promise<ReadSheet | undefined> {
  const filled: ReadSheet[] = [];
  for (const { name, part } of sheets.filter(({ hidden }) => !hidden)) {
    const grid = await readGrid(book, part);
    if (grid.lines.length > 0) filled.push({ name, ...grid });
  }
  if (filled.length <= 1) return filled[0];
  const named = filled.filter(({ lines }) => {
    const header = lines[headerIndex(lines)];
    return header && knownNames(header) > 0;
  });
  if (named.length === 1) return named[0];
  const names = filled.map(({ name }) => `"${name}"`).join(", ");
  throw new Problem(
    `Several sheets could hold the cases: ${names}. Name one with "sheet: NAME" in the suite, or --sheet NAME.`,
    { file: book.file },
  );
}

function rowsOf({ name, lines, fault }: ReadSheet, file: string): DataFile["rows"] {
  try {
    if (fault) throw fault;
    const at = headerIndex(lines);
    const header = lines[at];
    return header ? tableRows(header, lines.slice(at + 1), file) : [];
  } catch (error) {
    throw error instanceof Problem ? new Problem(`In the sheet "${name}": ${error.reason}`, error.location) : error;
  }
}
