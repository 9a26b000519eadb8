import type { Random } from "../../base/random";
import type { SearchCase } from "../../cases/case";
import type { Candidate } from "../../evaluation/evaluator";
import type { Texts } from "../../prompts/part";
import type { Lesson } from "../lesson";
import type { Search } from "../search";

export interface MoveContext {
  search: Pick<Search, "parts" | "train" | "maxExamples" | "reflect">;
  parent: Candidate;
  lesson: Lesson;
  /** Counts the run's proposals. It picks the part to change, and keeps equal requests from sharing a sample. */
  turn: number;
  random: Random;
}

export type Proposal =
  | { kind: "child"; texts: Texts; reason: string; screenOn: readonly SearchCase[] }
  | { kind: "failed"; cause: string }
  /** The move has nothing to offer for this parent. */
  | { kind: "none" };

/** One way to propose a child. A new one is a file beside this and a line in the strategy's table. */
export interface Move {
  name: string;
  /** It asks the reflector. The others cost no call. */
  reflects: boolean;
  propose(context: MoveContext): Proposal | Promise<Proposal>;
}
