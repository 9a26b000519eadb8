import type { JsonObject } from "../../base/json";

export interface EngineContext {
  /** Partials and includes are read from here. */
  folder: string;
  /** What a role marker in the template prints. */
  mark(role: string): string;
}

/** Compiles a template, or throws what is wrong with it. Nothing is escaped, since a prompt is not HTML. */
export type Engine = (text: string, context: EngineContext) => (values: JsonObject) => string;
