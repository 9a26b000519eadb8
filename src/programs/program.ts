import type { Case } from "../cases/case";
import type { Answer, Ask } from "../models/answer";
import type { Message } from "../models/provider";
import type { Texts } from "../prompts/part";

/** How a candidate and a case become an output. */
export interface Program {
  /** The columns that reach the model. */
  columns: readonly string[];
  /** The first messages that it sends. */
  messages(texts: Texts, on: Case): Message[];
  run(texts: Texts, on: Case, ask: Ask): Promise<Answer>;
}
