import type { Json, JsonObject } from "../base/json";
import type { Location } from "../base/problem";

/** A judge whose prompt was optimized to agree with people's labels. */
export interface AlignedJudge {
  /** What each label is worth. */
  scores: Record<string, number>;
  messagesFor(output: string, on: Case): { role: "system" | "user" | "assistant"; content: string }[];
}

/** What some kinds of check read besides their value. The suite's schema says what each means. */
export interface CheckOptions {
  tolerance?: number | string;
  ordered?: boolean;
  labels?: string[];
  costs?: Record<string, Record<string, number>>;
  against?: string;
  votes?: number;
  batch?: number;
  timeoutSeconds?: number;
  config?: Json;
  aligned?: AlignedJudge;
}

/** A check that is set for one case. Its value is final: no `{{column}}` in it is filled. */
export interface CaseCheck {
  type: string;
  /** A run shows one score for all the checks with a name. */
  name: string;
  value?: Json;
  weight?: number;
  threshold?: number;
  gate?: boolean;
  options?: CheckOptions;
}

/** How one case is scored, in formats that say so case by case. */
export interface Grading {
  checks: CaseCheck[];
  /** With one, the case scores 1 if the mean of its checks reaches it, and else 0. */
  threshold?: number;
}

/** The column that says who wrote a case, and its value where a model did. */
export const WRITTEN_BY = { column: "written_by", model: "model" } as const;

/** The column with a conversation's earlier turns. */
export const HISTORY = "history";

/**
 * How the result of a call starts when the model named a tool that does not exist. Models read these words, and
 * feedback files of version 1 hold no other sign of such a call, so the words are part of that format.
 */
export const NO_SUCH_TOOL = "Error: there is no tool";

/** An image or a PDF that is sent with a case. */
export interface Attachment {
  /** What stands for it in a text, and is replaced by it. It does not give the name, which may give the answer away. */
  mark: string;
  mime: string;
  digest: string;
  from: { path: string } | { url: string };
}

/** One row of a data file, as it was read. */
export interface Row {
  files?: Attachment[];
  /** The group that the playground saved it in. */
  group?: string;
  values: JsonObject;
  /** An answer that no column holds. */
  expected?: Json;
  grading?: Grading;
  location: Location;
}

/** Variables for one run of the prompt, and perhaps an expected answer. */
export interface Case {
  /** Its position among all the suite's cases, from 0. */
  id: number;
  values: JsonObject;
  /** What the model is shown of the case, as one text. Cases with the same input are duplicates. */
  input: string;
  expected: Json | undefined;
  grading?: Grading;
  files?: Attachment[];
  /** Set on a user's feedback, which is learned from and never held out. */
  group?: string;
  /** What results are shown by: its flavours, and its group. */
  tags?: Record<string, string>;
  /** Set on a variation of the case with its id. It holds the parts that are sent otherwise for it. */
  varied?: Readonly<Record<string, string>>;
  location: Location;
}

export function isModelWritten({ values }: Pick<Case, "values">): boolean {
  const writer = values[WRITTEN_BY.column];
  return typeof writer === "string" && writer.trim().toLowerCase() === WRITTEN_BY.model;
}

export type Side = "train" | "validation" | "test";

/** A case that carries its side in its type, so that a held-out one cannot be passed to a strategy. */
export type CaseOn<S extends Side> = Case & { side: S };
export type SearchCase = CaseOn<"train" | "validation">;

export type Split = { [S in Side]: CaseOn<S>[] };
