import { digest } from "../base/digest";
import type { Json, JsonObject } from "../base/json";
import { Recoverable } from "../base/problem";
import { estimateTokens } from "../base/tokens";
import type { Attachment } from "../cases/case";
import type { Sampling, ToolCall } from "../runs/events";
import type { RequestSettings } from "./config/options";

export interface Message {
  role: "system" | "user" | "assistant";
  content: string;
  /** A system message that the application sends under OpenAI's newer name for the role. */
  developer?: boolean;
  /** What an assistant asked for. */
  calls?: ToolCall[];
  /** It is the result of the call with this id, in the user's turn. */
  answers?: string;
  files?: Attachment[];
}

export interface ToolSpec {
  name: string;
  description: string;
  parameters: JsonObject;
  /** Sent only where the application's SDK sends it. */
  strict?: boolean;
}

/** What is asked of a model. */
export interface Question {
  messages: Message[];
  /** The JSON Schema that the reply must follow. `strict` is worked out from it unless given, and `null` sends none. */
  format?: { name: string; schema: JsonObject; description?: string; strict?: boolean | null };
  /** Tells apart questions that are the same and want different samples. */
  sample?: number;
  /** In place of the model's own. */
  parameters?: Sampling;
  tools?: ToolSpec[];
  /** A lower limit on the reply's tokens than the model's own. */
  limit?: number;
  /** Further keys of an OpenAI request, as a user's program sent them. */
  extra?: Record<string, Json>;
  /** It only tests whether the model answers, so it is sent with no response format. */
  probe?: boolean;
  /** Answers in the model's place, so that work which Burnish cannot see into is still capped and journaled as a call. */
  perform?(signal: AbortSignal): Promise<Reply>;
  /** Hears the reply so far, from a provider that can stream. A retry starts it anew. */
  onText?(text: string): void;
}

export interface ChatRequest extends Question {
  temperature: number | undefined;
  topP?: number;
  maxTokens: number | undefined;
  settings?: RequestSettings;
}

/** Names a question within a run. Journals and the cache store it, so the recipe must not change. */
export function requestDigest(role: string, question: Question): string {
  const { messages, format, sample = 0, parameters, tools, limit, extra } = question;
  return digest([
    role,
    messages.map((message) => [message.developer ? "developer" : message.role, message.content, ...richesOf(message)]),
    sample,
    ...(format ? [format] : []),
    ...(parameters ? [[parameters.temperature, parameters.topP]] : []),
    ...((tools ?? limit ?? extra) ? [{ tools, limit, extra }] : []),
  ]);
}

function richesOf({ calls, answers, files }: Message): unknown[] {
  return (calls ?? answers ?? files) ? [{ calls, answers, files: files?.map((file) => file.digest) }] : [];
}

export interface Reply {
  /** As the model wrote it. The gate takes any inline reasoning out. */
  text: string;
  calls?: ToolCall[];
  /** The model ran into its token limit. */
  cutOff: boolean;
  inputTokens: number;
  outputTokens: number;
  /** Of the input: what the provider had cached, which costs less. */
  cachedTokens?: number;
  /** Of the output. */
  reasoningTokens?: number;
  /** What the provider says that the call cost. It goes before any price. */
  usd?: number;
  /** How long it took. The gate sets this, unless the provider knows better. */
  ms?: number;
}

/** What any working model answers, in few tokens. */
export const GREETING: Question = { messages: [{ role: "user", content: "Reply with the word OK." }], probe: true };

export function inputTokensOf({ messages }: Question): number {
  return estimateTokens(messages.map(({ content }) => content).join(""));
}

/** For a provider that counts no tokens. */
export function estimatedReply(question: Question, text: string, cutOff: boolean): Reply {
  return { text, cutOff, inputTokens: inputTokensOf(question), outputTokens: estimateTokens(text) };
}

/** What an endpoint says is left of its rate limits, and when they are whole again. */
export type Allowance = Partial<Record<"requests" | "tokens", { left: number; resetMs: number }>>;

/** Something that answers chat requests. In a run, only the gate calls one. */
export interface Provider {
  /** Rejects with a `CallError`, or with anything once `signal` has aborted. */
  complete(request: ChatRequest, signal: AbortSignal, onAllowance?: (allowance: Allowance) => void): Promise<Reply>;
  /** In place of `GREETING`, for one that takes no chat. */
  greeting?: Question;
  /** Frees what the provider holds. */
  close?(): Promise<void>;
}

/**
 * - `transient`: worth another try, and then an error of this case alone.
 * - `limited`: a rate or usage limit, which is waited out.
 * - `unreachable`: nothing is answering. Calls pause, and in the end the run stops.
 * - `request`: this request will never be answered; others may be.
 * - `too-long`: as `request`, because it does not fit the model's context.
 * - `fatal`: no request will be answered until the user acts, as with a wrong key.
 */
export const FAULTS = ["transient", "limited", "unreachable", "request", "too-long", "fatal"] as const;
export type Fault = (typeof FAULTS)[number];

/**
 * What went wrong, where a caller acts on more than the `Fault`.
 * - `bad-key`: the endpoint refused the key.
 * - `output-limit`: the model used up its tokens before it wrote a reply.
 */
export type CallErrorCode = "bad-key" | "output-limit";

interface CallErrorDetails {
  code?: CallErrorCode;
  remedy?: string;
  waitMs?: number;
  busy?: boolean;
  lost?: boolean;
}

export class CallError extends Recoverable {
  readonly code: CallErrorCode | undefined;
  /** How long the endpoint asked us to wait. */
  readonly waitMs: number | undefined;
  /** The endpoint has more calls than it can take. */
  readonly busy: boolean;
  /** The model may have done the work, and the provider may bill it. */
  readonly lost: boolean;

  constructor(
    readonly fault: Fault,
    reason: string,
    { code, remedy, waitMs, busy = false, lost = false }: CallErrorDetails = {},
  ) {
    super(reason, remedy);
    this.code = code;
    this.name = "CallError";
    this.waitMs = waitMs;
    this.busy = busy;
    this.lost = lost;
  }
}
