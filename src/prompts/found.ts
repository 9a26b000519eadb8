import type { Anchor, Slot } from "./slot";

export type MessageRole = "system" | "user" | "assistant";

/** A named text of a file. */
export interface Found {
  /**
   * The name is unique in its file. It comes from the code around the text, never from its words or line, so it
   * survives edits.
   */
  name: string;
  slot: Slot;
  /**
   * - `prompt`: meant for a model, as far as can be told. It gets a lens.
   * - `description`: describes a field of a schema, a tool, or a tool's parameter.
   * - `other`: any other string. It is not listed, but a suite can name it.
   */
  kind: "prompt" | "description" | "other";
  /** Set for a fragment of a larger prompt: a suffix, a section, or a line that is appended. */
  piece?: true;
  /** The role that the text is sent in, if the source or the format shows it. */
  role?: MessageRole;
  /** Messages that are sent together share a `conversation`, and `turn` gives their order. */
  conversation?: { name: string; turn: number };
  /** The name of the outermost schema or tool that a description belongs to. */
  schema?: string;
}

/** Where a part lives: a whole file, or a named prompt in one. */
export interface Place {
  file: string;
  name?: string;
  /** Set if the place is a selection, which is found by its anchor and not by its name. */
  anchor?: Anchor;
}
