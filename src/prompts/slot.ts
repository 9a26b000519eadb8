import type { JsonObject } from "../base/json";
import type { EngineContext } from "./templates/engines/engine";

/**
 * The span of a file that holds a prompt: the text that the program sees there, and how to write another text in its
 * stead.
 */
export interface Slot {
  /** The span of the file's text that a write replaces, in UTF-16 offsets. */
  start: number;
  end: number;
  /** The prompt as the running program sees it: escapes resolved, `\n` line ends, interpolations as written. */
  text: string;
  /** The interpolations that the language itself fills, such as `{name}` in an f-string or `${user.id}` in a template. */
  interpolations: readonly Interpolation[];
  /** What fills placeholders such as `{x}` in `text`: the language's interpolation, a call of `format`, or unknown. */
  template: "language" | "format" | "unknown";
  /** Set for a prompt file: how its format treats the text. */
  dialect?: Dialect;
  /**
   * The source to put in the span so that the program sees `text`. Throws a `Problem` if the span cannot hold that
   * text.
   */
  spell(text: string): string;
}

export interface Interpolation {
  /** The interpolation as it is written in `Slot.text`: `{user.name!r}`. */
  token: string;
  /** The expression that it holds: `user.name`. */
  expression: string;
}

/** Finds a selected prompt again by the text around it, which Apply never changes. */
export interface Anchor {
  /** The prompt starts right after this text, which occurs once in the file. */
  after: string;
  /**
   * The prompt ends at the next occurrence of this text. If unset, it ends with its string literal, or with the file.
   */
  before?: string;
  /** The prompt is the file's raw text, even in source code, and is never read as a string literal. */
  verbatim?: boolean;
}

export const ENGINES = ["jinja", "handlebars", "mustache", "nunjucks"] as const;
export type EngineName = (typeof ENGINES)[number];

/** How a prompt file's format treats a text. */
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
  /** An agent reads the text unrendered: braces are literal, and references to files and tools must be kept. */
  instructions?: boolean;
}
