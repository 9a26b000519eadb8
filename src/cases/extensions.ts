/** The kinds of data file. The editor lists them without loading their readers. */
export const DATA_EXTENSIONS = ["csv", "tsv", "xlsx", "jsonl", "ndjson", "json", "yaml", "yml"] as const;
export type DataExtension = (typeof DATA_EXTENSIONS)[number];

export function dataExtensionOf(file: string): DataExtension | undefined {
  return DATA_EXTENSIONS.find((each) => file.toLowerCase().endsWith(`.${each}`));
}

/**
 * How to read a file that was named as data. Spreadsheets save a table with tabs as `.txt`, but most such files are
 * prompts, so `DATA_EXTENSIONS` leaves it out.
 */
export function dataFormatOf(file: string): DataExtension | "txt" | undefined {
  return /\.txt$/i.test(file) ? "txt" : dataExtensionOf(file);
}
