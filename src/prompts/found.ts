import type { Anchor, Slot } from "./slot";

export type MessageRole = "system" | "user" | "assistant";

/** A named text of a file. */
export interface Found {
  /** Unique in its file. It comes from where the text stands, never from its words or its line, so it survives edits. */
  name: string;
  slot: Slot;
  /**
   * - `prompt`: meant for a model, as far as can be told. It gets a lens.
   * - `description`: describes a field of a schema, a tool, or a tool's parameter.
   * - `other`: any other string. It is not listed, but a suite can name it.
   */
  kind: "prompt" | "description" | "other";
  /** Set for a prompt that is known only as material for one: a suffix, a section, a line that is appended. */
  piece?: true;
  /** Where the source or the format shows how it is sent. */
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
  /** Set when the name is that of a selection. */
  anchor?: Anchor;
}
