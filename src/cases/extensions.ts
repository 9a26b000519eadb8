/** The kinds of data file. The editor lists them without loading their readers. */
export const DATA_EXTENSIONS = ["csv", "tsv", "xlsx", "jsonl", "ndjson", "json", "yaml", "yml"] as const;
export type DataExtension = (typeof DATA_EXTENSIONS)[number];

export function dataExtensionOf(file: string): DataExtension | undefined {
  return DATA_EXTENSIONS.find((each) => file.toLowerCase().endsWith(`.${each}`));
}
