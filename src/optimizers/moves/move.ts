import type { Random } from "../../base/random";
import type { SearchCase } from "../../cases/case";
import type { Candidate } from "../../evaluation/evaluator";
import { conform } from "../../prompts/conform";
import type { Part } from "../../prompts/part";
import type { Lesson } from "../lesson";
import type { Pool } from "../pool";
import type { Draft, Search } from "../search";
import { type Layout, putTogether, takeApart } from "./layout";

export interface MoveContext {
  search: Pick<Search, "parts" | "original" | "train" | "settings" | "reflect">;
  pool: Pool;
  parent: Candidate;
  lesson: Lesson;
  /** The reflector's children that did not make it into the pool, oldest first. */
  rejected: readonly Candidate[];
  /** Counts the run's reflections. It picks the part to change, and keeps equal requests from sharing a sample. */
  turn: number;
  random: Random;
}

export type Proposal =
  | ({ kind: "child"; screenOn: readonly SearchCase[] } & Pick<
      Draft,
      "texts" | "parameters" | "otherParent" | "reason"
    >)
  | { kind: "failed"; cause: string }
  /** The move has nothing to offer for this parent. */
  | { kind: "none" };

/** One way to propose a child. A new one is a file beside this and a line in a strategy's table. */
export interface Move {
  name: string;
  /** It asks the reflector. The others cost no call. */
  reflects: boolean;
  propose(context: MoveContext): Proposal | Promise<Proposal>;
}

export const NONE: Proposal = { kind: "none" };

export function layoutOf({ texts }: Candidate, part: Part): Layout {
  return takeApart(texts[part.name] ?? part.text);
}

/** The parent with one part laid out anew, or nothing if that would not fit the part's place. */
export function childWith(parent: Candidate, part: Part, layout: Layout, reason: string): Proposal {
  const child = conform(putTogether(layout, part), part);
  if ("fault" in child) return NONE;
  return { kind: "child", texts: { ...parent.texts, [part.name]: child.text }, reason, screenOn: [] };
}
