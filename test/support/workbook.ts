import { buffer } from "node:stream/consumers";
import { ZipFile } from "yazl";

const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';

/** A cell is a text, a number, or the XML of its attributes and content. */
type Cell = string | number | { attributes?: string; xml: string };

export interface SheetDraft {
  name: string;
  rows: Cell[][];
  hidden?: boolean;
  merged?: string;
}

/** The bytes of an .xlsx file. Style 1 has the first of `formats`: a pattern, or the number of a built-in one. */
export function workbook(sheets: SheetDraft[], formats: (string | number)[] = [], from1904 = false): Promise<Buffer> {
  const strings: string[] = [];
  const cellXml = (cell: Cell, address: string): string => {
    if (cell === "") return "";
    if (typeof cell === "object") return `<c r="${address}" ${cell.attributes ?? ""}>${cell.xml}</c>`;
    if (typeof cell === "number") return `<c r="${address}"><v>${cell}</v></c>`;
    return `<c r="${address}" t="s"><v>${strings.push(cell) - 1}</v></c>`;
  };
  const sheetXml = ({ rows, merged }: SheetDraft): string => {
    const body = each(rows, (cells, row) => {
      const inner = each(cells, (cell, column) => cellXml(cell, `${String.fromCharCode(64 + column)}${row}`));
      return `<row r="${row}">${inner}</row>`;
    });
    const merges = merged ? `<mergeCells><mergeCell ref="${merged}"/></mergeCells>` : "";
    return `<worksheet ${MAIN}><sheetData>${body}</sheetData>${merges}</worksheet>`;
  };
  const listed = each(
    sheets,
    ({ name, hidden }, n) =>
      `<sheet name="${name}" sheetId="${n}" state="${hidden ? "hidden" : "visible"}" r:id="rId${n}"/>`,
  );
  const patterns = each(formats, (format, n) =>
    typeof format === "string" ? `<numFmt numFmtId="${163 + n}" formatCode="${escaped(format)}"/>` : "",
  );
  const styles = each(formats, (format, n) => `<xf numFmtId="${typeof format === "string" ? 163 + n : format}"/>`);
  return zipOf({
    ...Object.fromEntries(sheets.map((sheet, at) => [`xl/worksheets/sheet${at + 1}.xml`, sheetXml(sheet)])),
    "_rels/.rels": relations([["officeDocument", "xl/workbook.xml"]]),
    "xl/_rels/workbook.xml.rels": relations([
      ...sheets.map((_, at) => ["worksheet", `worksheets/sheet${at + 1}.xml`]),
      ["sharedStrings", "sharedStrings.xml"],
      ["styles", "/xl/styles.xml"],
    ]),
    "xl/workbook.xml": `<workbook ${MAIN} xmlns:r="${RELATIONS}"><workbookPr date1904="${from1904}"/><sheets>${listed}</sheets></workbook>`,
    "xl/sharedStrings.xml": `<sst ${MAIN}>${each(strings, (text) => `<si><t>${escaped(text)}</t></si>`)}</sst>`,
    "xl/styles.xml": `<styleSheet ${MAIN}><numFmts>${patterns}</numFmts><cellXfs><xf numFmtId="0"/>${styles}</cellXfs></styleSheet>`,
  });
}

/** The XML of some items, which are numbered from 1. */
function each<T>(items: T[], xmlOf: (item: T, number: number) => string): string {
  return items.map((item, at) => xmlOf(item, at + 1)).join("");
}

function relations(links: string[][]): string {
  const body = each(
    links,
    ([type, target], n) => `<Relationship Id="rId${n}" Type="${RELATIONS}/${type}" Target="${target}"/>`,
  );
  return `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${body}</Relationships>`;
}

function escaped(text: string): string {
  return text.replace(/[&<"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function zipOf(files: Record<string, string>): Promise<Buffer> {
  const zip = new ZipFile();
  for (const [name, xml] of Object.entries(files)) zip.addBuffer(Buffer.from(xml), name);
  zip.end();
  return buffer(zip.outputStream);
}
