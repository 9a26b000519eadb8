import { digest } from "../base/digest";
import type { JsonObject } from "../base/json";
import type { Sampling } from "../runs/events";

export interface Message {
  role: "system" | "user" | "assistant";
  content: string;
}

/** What is asked of a model. */
export interface Question {
  messages: Message[];
  /** The JSON Schema that the reply must follow. */
  format?: { name: string; schema: JsonObject };
  /** Tells apart questions that are the same and want different samples. */
  sample?: number;
  /** In place of the model's own. */
  parameters?: Sampling;
}

export interface ChatRequest extends Question {
  temperature: number;
  topP?: number;
  maxTokens: number | undefined;
}

/** Names a question within a run. Journals and the cache store it, so the recipe must not change. */
export function requestDigest(role: string, { messages, format, sample = 0, parameters }: Question): string {
  return digest([
    role,
    messages.map((message) => [message.role, message.content]),
    sample,
    ...(format ? [format] : []),
    ...(parameters ? [[parameters.temperature, parameters.topP]] : []),
  ]);
}

export interface Reply {
  /** As the model wrote it. The gate takes any inline reasoning out. */
  text: string;
  /** The model ran into its token limit. */
  cutOff: boolean;
  inputTokens: number;
  outputTokens: number;
  /** How long it took. The gate sets this. */
  ms?: number;
}

/** Something that answers chat requests. Only the gate calls one. */
export interface Provider {
  /** Rejects with a `CallError`, or with anything once `signal` has aborted. */
  complete(request: ChatRequest, signal: AbortSignal): Promise<Reply>;
  /** The most requests that it is worth sending at once, where the provider has such a limit. */
  concurrency?: number;
  /** Frees what the provider holds. */
  close?(): Promise<void>;
}

/**
 * - `transient`: worth another try, and then an error of this case alone.
 * - `unreachable`: worth another try, and then the end of the run.
 * - `request`: this request will never be answered; others may be.
 * - `too-long`: as `request`, because it does not fit the model's context.
 * - `fatal`: no request will be answered until the user acts, as with a wrong key.
 */
export type Fault = "transient" | "unreachable" | "request" | "too-long" | "fatal";

export class CallError extends Error {
  constructor(
    readonly fault: Fault,
    message: string,
    /** How long the endpoint asked us to wait. */
    readonly waitMs?: number,
  ) {
    super(message);
    this.name = "CallError";
  }
}
