import type { Json, JsonObject } from "../base/json";
import type { Location } from "../base/problem";

/** A judge whose prompt was optimized to agree with people's labels. */
export interface AlignedJudge {
  /** The score for each label. */
  scores: Record<string, number>;
  messagesFor(output: string, on: Case): { role: "system" | "user" | "assistant"; content: string }[];
}

/** The options of checks that code outside a check's own file reads or sets. A check declares all its options itself. */
export interface CheckOptions {
  labels?: string[];
  against?: string;
  costs?: Record<string, Record<string, number>>;

  votes?: number;
  batch?: number;
  timeoutSeconds?: number;
  config?: Json;
  aligned?: AlignedJudge;
  /** The user's code that makes, from the output, what the check grades. */
  transform?: string;
  /** Reaching the threshold is not enough: the judge must also say that the output passes. */
  needsPass?: boolean;
  /** The user's own messages for the judge. */
  judgePrompt?: ReturnType<AlignedJudge["messagesFor"]>;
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

/** How one case is scored, for data formats that give each case its own checks. */
export interface Grading {
  checks: CaseCheck[];
  /** If set, the case scores 1 when the mean of its checks reaches this threshold, and 0 otherwise. */
  threshold?: number;
  /** The file asks for no check, so the case is run to show its output. */
  unscored?: boolean;
  steps?: CaseSteps;
  /** The user's function that makes the case's score, and the names of the checks whose scores it gets. */
  scoring?: { source: string; metrics: string[] };
}

/** What an imported test does around its call. */
export interface CaseSteps {
  /** The prompt as the user's code made it for this case. */
  prompt?: string;
  prefix?: string;
  suffix?: string;
  /** The user's code that rewrites the output before any check. */
  transform?: string;
  /** The variable through which later cases get the output. */
  storeOutputAs?: string;
  conversationId?: string;
}

/** The column that says who wrote a case, and the value that means that a model did. */
export const WRITTEN_BY = { column: "written_by", model: "model" } as const;

/** The column with a conversation's earlier turns. */
export const HISTORY = "history";

/** The column with the tool calls and results that came between the user's message and the answer. */
export const TOOL_TURNS = "tool_turns";
/** The column with the tool calls that a case expects. */
export const CALLS = "calls";

/**
 * How the result of a call starts when the model named a tool that does not exist. Models read these words, and
 * feedback files of version 1 hold no other sign of such a call, so the words are part of that format.
 */
export const NO_SUCH_TOOL = "Error: there is no tool";

/** An image or a PDF that is sent with a case. */
export interface Attachment {
  /**
   * The placeholder that stands for the attachment in a text. It omits the file's name, which may give the answer away.
   */
  mark: string;
  mime: string;
  digest: string;
  from: { path: string } | { url: string };
}

/** A request that an application sent, as it was on the wire. */
export interface RecordedCall {
  api: "chat" | "responses" | "messages" | "gemini";
  request: JsonObject;
  response?: JsonObject;
  /** The other keys of the call's line. */
  columns?: JsonObject;
  /** The service is named where the protocol has one of its own, or the recording names it. */
  model: { name: string | undefined; provider?: "anthropic" | "gemini" | "azure" };
  /** Where the request has each of the suite's parts, and the case's input. The suite finds these. */
  spans?: RecordedSpan[];
}

/** A stretch of one text of a recorded request. With no `part`, it is the user's message. */
export interface RecordedSpan {
  part?: string;
  path: (string | number)[];
  start: number;
  end: number;
  /** The application takes the margin off the part's lines before it sends them. */
  dedented?: boolean;
}

/** One row of a data file, as it was read. */
export interface Row {
  call?: RecordedCall;
  /** A chat log's messages, system message and all. They are replayed only if no column fills the prompt's variables. */
  logged?: JsonObject[];
  files?: Attachment[];
  /** The feedback group that the playground saved the row in. */
  group?: string;
  values: JsonObject;
  /** The expected answer, where no column holds it. */
  expected?: Json;
  grading?: Grading;
  location: Location;
}

/** Variables for one run of the prompt, and perhaps an expected answer. */
export interface Case {
  /** The case's index among all the suite's cases, from 0. */
  id: number;
  values: JsonObject;
  /** What the model is shown of the case, as one text. Cases with the same input are duplicates. */
  input: string;
  expected: Json | undefined;
  grading?: Grading;
  files?: Attachment[];
  call?: RecordedCall;
  /** The feedback group, for a case made from a user's feedback. Such a case is learned from and never held out. */
  group?: string;
  /** Shared by cases that are not independent, such as the turns of one conversation. */
  related?: string;
  /** The case's label, where every label is to count the same. */
  stratum?: string;
  /** What results can be broken down by: the case's flavours and its group. */
  tags?: Record<string, string>;
  /** Set if this is a variation of the case with the same `id`: the texts of the parts that the variation changes. */
  varied?: Readonly<Record<string, string>>;
  location: Location;
}

export type SplitName = "train" | "validation" | "test";

/** A case with its split in its type, so that a test case cannot be passed to a strategy. */
export type CaseOn<S extends SplitName> = Case & { side: S };
export type SearchCase = CaseOn<"train" | "validation">;

export type Split = { [S in SplitName]: CaseOn<S>[] };
