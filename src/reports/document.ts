/** A report before it is spelled. Its texts are data, and each format escapes them in its own way. */
export type Block =
  | { kind: "title" | "heading" | "text" | "note"; text: string }
  | { kind: "verdict"; title: string; text: string; tone: "good" | "bad" | "plain" }
  /** The first row is the heading. With `folded`, it is closed under that summary. */
  | { kind: "table"; rows: string[][]; folded?: string }
  | { kind: "diff"; before: string; after: string }
  /** Heights go from 0 to 1. */
  | { kind: "trend"; text: string; heights: number[] };

export interface Document {
  title: string;
  blocks: Block[];
}
