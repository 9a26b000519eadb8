import { format, isDateFormat, isValidFormat } from "numfmt";
import type { Archive } from "./archive";

/** Formats a number as the sheet shows it in a cell with this style index. */
export type FormatNumber = (value: number, style: number) => string;

const DATE = "yyyy-mm-dd";
const DAYS_FROM_1900_TO_1904 = 1462;

/** Formats that a workbook names only by number. Excel shows 14 and 22 in each reader's own locale, so they are ISO here. */
const BUILT_IN: Record<number, string> = {
  1: "0",
  2: "0.00",
  3: "#,##0",
  4: "#,##0.00",
  9: "0%",
  10: "0.00%",
  11: "0.00E+00",
  12: "# ?/?",
  13: "# ??/??",
  14: DATE,
  15: "d-mmm-yy",
  16: "d-mmm",
  17: "mmm-yy",
  18: "h:mm AM/PM",
  19: "h:mm:ss AM/PM",
  20: "h:mm",
  21: "h:mm:ss",
  22: `${DATE} hh:mm`,
  32: "h:mm",
  33: "h:mm:ss",
  37: "#,##0;(#,##0)",
  38: "#,##0;(#,##0)",
  39: "#,##0.00;(#,##0.00)",
  40: "#,##0.00;(#,##0.00)",
  45: "mm:ss",
  46: "[h]:mm:ss",
  47: "mm:ss.0",
  48: "##0.0E+0",
};

function builtIn(id: number): string | undefined {
  const eastAsianDate = (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
  return BUILT_IN[id] ?? (eastAsianDate ? DATE : undefined);
}

export async function readFormats(
  archive: Archive,
  part: string | undefined,
  from1904: boolean,
): Promise<FormatNumber> {
  const custom = new Map<number, string | undefined>();
  const ids: number[] = [];
  await archive(part, {
    open(name, { numFmtId = 0, formatCode }, parent) {
      if (name === "numFmt" && parent === "numFmts") custom.set(Number(numFmtId), formatCode);
      if (name === "xf" && parent === "cellXfs") ids.push(Number(numFmtId));
    },
  });
  const writers = ids.map((id) => writerFor(custom.get(id) ?? builtIn(id), from1904));
  return (value, style) => (writers[style] ?? general)(value);
}

function writerFor(pattern: string | undefined, from1904: boolean): (value: number) => string {
  if (pattern === undefined || /^(general|@)$/i.test(pattern) || !isValidFormat(pattern)) return general;
  // A duration, such as [h]:mm, has no epoch.
  const shift = from1904 && isDateFormat(pattern) && !/\[[hms]+\]/i.test(pattern) ? DAYS_FROM_1900_TO_1904 : 0;
  return (value) => format(pattern, value + shift, { nbsp: false }).trim();
}

/** Excel keeps 15 digits, which hides binary noise such as 0.30000000000000004. */
function general(value: number): string {
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(15)));
}
