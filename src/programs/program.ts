import { sum } from "../base/lists";
import type { Case } from "../cases/case";
import type { Texts } from "../prompts/part";
import type { Answer, Ask, ProgramOutput } from "../providers/answer";
import type { Permission } from "../providers/permission";
import type { ChatRequest, Message } from "../providers/provider";
import type { Step } from "../runs/events";
import type { ResourceScope } from "./resource-scope";

/** How a candidate and a case become an output and a trace. */
export interface Program {
  /** The columns that reach the model. */
  columns: readonly string[];
  /** The columns that a case may lack. */
  optional: readonly string[];
  /** The role that each message is sent in, by its part's name. */
  roles: ReadonlyMap<string, Message["role"]>;
  /** How many calls a case takes, where that is not always one. */
  calls?: { usual: number; most: number };
  /** Whether the synthesizer plays the user in a conversation. */
  simulates?: boolean;
  /** Whether it asks the embedder. */
  embeds?: boolean;
  /** The permissions needed for the user's code that the program runs. */
  permissions?: readonly Permission[];
  /**
   * The program's first request. A program that builds no request itself returns a stand-in that identifies the
   * candidate and the case.
   */
  request(texts: Texts, on: Case): ChatRequest;
  /** Throws a `CallError` where this case can have no output. */
  run(texts: Texts, on: Case, programContext: ProgramContext): Promise<ProgramOutput>;
}

/** What one run of a program has to work with. */
export interface ProgramContext {
  ask: Ask;
  /** One of the models that a pipeline's steps name, counted from 0. */
  askStep(model: number): Ask;
  askUser: Ask;
  askEmbedder?: Ask;
  /** The program appends each step as it goes, so that a case that ends in an error still shows how far it got. */
  trace: Step[];
  resources: ResourceScope;
}

/** Combines several answers: their total cost and time, with the text of the last. */
export function combineAnswers(answers: readonly Answer[]): Answer {
  const { text = "", cutOff = false } = answers.at(-1) ?? {};
  const [usd, ms] = [sum(answers.map((each) => each.usd)), sum(answers.map((each) => each.ms ?? 0))];
  const savedUsd = sum(answers.map((each) => each.savedUsd ?? 0)) || undefined;
  return { text, cutOff, usd, savedUsd, ms, unpriced: answers.some(({ unpriced }) => unpriced) };
}

/** A call to a model, as a trace shows it. */
export function stepOf(name: string, { messages }: ChatRequest, { text, calls = [] }: Answer): Step {
  const output = [text, ...calls.map((call) => `${call.name}(${call.args})`)].filter(Boolean).join("\n");
  return { kind: "model", name, input: messages.at(-1)?.content ?? "", output };
}
