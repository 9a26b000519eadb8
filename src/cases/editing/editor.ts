import type { JsonObject } from "../../base/json";
import type { Row } from "../case";

/** The rows of a data file's text, and that text with one row changed. All that a change does not touch keeps its bytes. */
export interface RowEditor {
  /** As they are stored: a recorded call is still its line. */
  rows: Row[];
  set(at: number, cells: JsonObject): string;
  remove(at: number): string;
  append(values: JsonObject): string;
}

/** A text's lines, each with its own line end. */
export const linesOf = (text: string): string[] => text.split(/(?<=\n|\r(?!\n))/);

export const lineEndOf = (text: string): string => /\r\n?|\n/.exec(text)?.[0] ?? "\n";

export const withLineFeeds = (text: string): string => text.replace(/\r\n?/g, "\n");

export const withLine = (text: string, line: string): string =>
  `${text}${/[^\r\n]$/.test(text) ? lineEndOf(text) : ""}${line}${lineEndOf(text)}`;
