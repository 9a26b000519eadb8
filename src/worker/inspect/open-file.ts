import type { Splice } from "../../prompts/splice";

/** One text document of the editor: a file, or a cell of a notebook. */
export interface EditorDocument {
  uri: string;
  text: string;
}

/** A file as the editor has it, unsaved edits included. A notebook has one document for each cell. */
export interface OpenFile {
  file: string;
  notebook: boolean;
  sheets: EditorDocument[];
}

/** The text of each file that has unsaved changes, by path. */
export type UnsavedFiles = ReadonlyMap<string, string>;

/** A range of character offsets in a document. */
export interface DocumentRange {
  uri: string;
  start: number;
  end: number;
}

export interface DocumentEdit {
  file: string;
  uri: string;
  /** The document's text that the splices were planned on. */
  source: string;
  splices: Splice[];
}
