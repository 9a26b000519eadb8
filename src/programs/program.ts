import type { Case } from "../cases/case";
import type { Answer, Ask } from "../models/answer";
import type { Message, Question } from "../models/provider";
import type { Texts } from "../prompts/part";

/** How a candidate and a case become an output. */
export interface Program {
  /** The columns that reach the model. */
  columns: readonly string[];
  /** Those that a case may lack. */
  optional: readonly string[];
  /** The role that each message is sent in, by its part's name. */
  roles: ReadonlyMap<string, Message["role"]>;
  /** The first question that it asks. */
  question(texts: Texts, on: Case): Question;
  run(texts: Texts, on: Case, ask: Ask): Promise<Answer>;
}
