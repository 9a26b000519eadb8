/** The kinds of data file. The editor lists them without loading their readers. */
export const DATA_EXTENSIONS = ["csv", "tsv", "jsonl", "ndjson"] as const;
export type DataExtension = (typeof DATA_EXTENSIONS)[number];
