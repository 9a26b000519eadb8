import { sum } from "../base/lists";
import type { Case } from "../cases/case";
import type { Answer, Ask, Outcome } from "../models/answer";
import type { Message, Question } from "../models/provider";
import type { Reach } from "../models/source";
import type { Texts } from "../prompts/part";
import type { Step } from "../runs/events";
import type { Workshop } from "./workshop";

/** How a candidate and a case become an output and a trace. */
export interface Program {
  /** The columns that reach the model. */
  columns: readonly string[];
  /** Those that a case may lack. */
  optional: readonly string[];
  /** The role that each message is sent in, by its part's name. */
  roles: ReadonlyMap<string, Message["role"]>;
  /** How many calls a case takes, where that is not always one. */
  calls?: { usual: number; most: number };
  /** It has the synthesizer play the user. */
  simulates?: boolean;
  /** The user's code that it runs. */
  reaches?: readonly Reach[];
  /** The first question that it asks, or what stands for that. */
  question(texts: Texts, on: Case): Question;
  /** Throws a `CallError` where this case can have no output. */
  run(texts: Texts, on: Case, means: Means): Promise<Outcome>;
}

/** What one run of a program has to work with. */
export interface Means {
  ask: Ask;
  /** One of the models that a pipeline's steps name, counted from 0. */
  askStep(model: number): Ask;
  askUser: Ask;
  /** It adds each step as it goes, so that a case that ends in an error still shows how far it came. */
  trace: Step[];
  workshop: Workshop;
}

/** Several answers as one, with the last one's words. */
export function altogether(answers: readonly Answer[]): Answer {
  const { text = "", cutOff = false } = answers.at(-1) ?? {};
  const [usd, ms] = [sum(answers.map((each) => each.usd)), sum(answers.map((each) => each.ms ?? 0))];
  return { text, cutOff, usd, ms, unpriced: answers.some(({ unpriced }) => unpriced) };
}

/** A call to a model, as a trace shows it. */
export function stepOf(name: string, { messages }: Question, { text, calls = [] }: Answer): Step {
  const output = [text, ...calls.map((call) => `${call.name}(${call.args})`)].filter(Boolean).join("\n");
  return { kind: "model", name, input: messages.at(-1)?.content ?? "", output };
}
