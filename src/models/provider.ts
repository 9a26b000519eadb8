import { digest } from "../base/digest";

export interface Message {
  role: "system" | "user" | "assistant";
  content: string;
}

export interface ChatRequest {
  messages: Message[];
  temperature: number;
  maxTokens: number | undefined;
  /** Tells apart requests that are the same and want different samples. */
  sample?: number;
}

/** Names a request within a run. Journals and the cache store it, so the recipe must not change. */
export function requestDigest(role: string, messages: readonly Message[], sample: number): string {
  return digest([role, messages.map((message) => [message.role, message.content]), sample]);
}

export interface Reply {
  /** As the model wrote it. The gate takes any inline reasoning out. */
  text: string;
  /** The model ran into its token limit. */
  cutOff: boolean;
  inputTokens: number;
  outputTokens: number;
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
