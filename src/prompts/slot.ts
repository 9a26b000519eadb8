import type { JsonObject } from "../base/json";
import type { EngineContext } from "./engines/engine";

/** A prompt's place in the text of a file, and how another text is written there. */
export interface Slot {
  /** The span of the file's text that a write replaces, in UTF-16 offsets. */
  start: number;
  end: number;
  /** The prompt as the running program sees it: escapes resolved, `\n` line ends, interpolations as the source spells them. */
  text: string;
  /** The interpolations that the language itself fills, such as `{name}` in an f-string or `${user.id}` in a template. */
  interpolations: readonly Interpolation[];
  /** Who fills placeholders such as `{x}` in `text`, where the source shows it. */
  template: "language" | "format" | "unknown";
  /** What a prompt file's format says of the text. */
  dialect?: Dialect;
  /** The source for the span that makes the program see `text`. Throws a `Problem` if it cannot be said here. */
  spell(text: string): string;
}

export interface Interpolation {
  /** As it stands in `Slot.text`: `{user.name!r}`. */
  token: string;
  /** The expression that it holds: `user.name`. */
  expression: string;
}

/** Finds a selected prompt again by the text around it, which Apply never changes. */
export interface Anchor {
  /** The prompt starts right after this text, which stands once in the file. */
  after: string;
  /** It ends at the next place where this text stands. Without it, it ends with its string literal, or with the file. */
  before?: string;
  /** It is the file's text as it stands, even in source code, and is never read as a string. */
  verbatim?: boolean;
}

export const ENGINES = ["jinja", "handlebars", "mustache", "nunjucks"] as const;
export type EngineName = (typeof ENGINES)[number];

export interface Dialect {
  engine?: EngineName;
  /** What the application's Jinja `Environment(...)` sets. */
  options?: EngineContext["options"];
  /** The format whose role markers may start further messages inside the text, as in a loop over a chat's history. */
  markers?: "prompty" | "dotprompt";
  /** The inputs that hold a conversation, whose turns are sent as messages where the template prints them. */
  threads?: string[];
  /** White space that is sent before and after the text. */
  padding?: [string, string];
  /** Values that the file gives for variables that a case lacks. */
  defaults?: JsonObject;
  /** An agent reads the text as it stands: braces are text, and its references to files and tools must stay. */
  instructions?: boolean;
}
