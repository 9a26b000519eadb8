import type { JsonObject } from "../../../base/json";

export interface EngineContext {
  /** Partials and includes are read from here. */
  folder: string;
  /** What a role marker in the template prints. */
  mark(role: string): string;
  /** What the application's Jinja `Environment(...)` sets. Each is off by default, as in Jinja2. */
  options?: { trimBlocks?: boolean; lstripBlocks?: boolean; keepTrailingNewline?: boolean; autoescape?: boolean };
}

/** Compiles a template, or throws its syntax error. Nothing is escaped by default, since a prompt is not HTML. */
export type Engine = (text: string, context: EngineContext) => (values: JsonObject) => string;
