import { digest } from "../base/digest";
import type { Json, JsonObject } from "../base/json";
import { estimateTokens } from "../base/text/tokens";
import type { Attachment } from "../cases/case";
import type { Sampling, ToolCall } from "../runs/events";
import type { Api, RequestSettings } from "./settings/options";

export interface Message {
  role: "system" | "user" | "assistant";
  content: string;
  /** Marks a system message that the application sends under OpenAI's newer name for the role. */
  developer?: boolean;
  /** Marks a system message that the application sends apart from the others, as Responses' `instructions`. */
  instructions?: boolean;
  /** The tool calls of an assistant's message. */
  calls?: ToolCall[];
  /** The id of the tool call whose result this message holds. Such a message has the user's role. */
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

/** What a program, a check or a move asks of a model, before the model's own settings are added. */
export interface ChatRequest {
  messages: Message[];
  /**
   * The JSON Schema that the reply must follow. `strict` is derived from the schema unless given, and `null` leaves it
   * out. A schema that is `fromCode` is sent as the provider's SDK would send that Pydantic model or zod schema.
   */
  format?: { name: string; schema: JsonObject; description?: string; strict?: boolean | null; fromCode?: boolean };
  /** Tells apart requests that are otherwise equal, so that each gets a sample of its own. */
  sample?: number;
  /** Sampling settings, in place of the model's own. */
  parameters?: Sampling;
  tools?: ToolSpec[];
  /** A lower limit on the reply's tokens than the model's own. */
  limit?: number;
  /** Further keys of an OpenAI request, as a user's program sent them. */
  extra?: Record<string, Json>;
  /**
   * How far other requests are the same as this one: all messages before `message`, and `length` characters of that.
   * The provider is asked to cache so much. It changes no reply, so it is not in the request's digest.
   */
  sharedPrefix?: { message: number; length: number };
  /** A recorded request, which is sent as it is. `messages` then only shows what it says. */
  recorded?: { api: Api; body: JsonObject };
  /**
   * A request of the user's own program, which is passed on as it is where the endpoint has its route. Otherwise the
   * other fields are sent, unless `untranslatable` says why they do not hold all of it.
   */
  relayed?: { api: Api | "embeddings"; body: JsonObject; untranslatable?: string };
  /** A reply that fails this is not cached, nor taken from the cache, so that asking again gets a new one. */
  isUsable?(reply: Pick<Reply, "text" | "cutOff" | "calls">): boolean;
  /** The request only tests whether the model answers, so it is sent with no response format. */
  probe?: boolean;
  /** Answers in the model's place, so that work which Burnish cannot see into is still capped and journaled as a call. */
  perform?(signal: AbortSignal, sample?: number): Promise<Reply>;
  /** Receives the reply so far, from a provider that can stream. After a retry, the text starts over. */
  onText?(text: string): void;
}

/** A request with its model's settings, as a provider receives it. */
export interface ProviderRequest extends ChatRequest {
  temperature: number | undefined;
  topP?: number;
  maxTokens: number | undefined;
  settings?: RequestSettings;
}

/** Identifies a request within a run. Journals and the cache store the digest, so the recipe must not change. */
export function requestDigest(role: string, request: ChatRequest): string {
  const { messages, format, sample = 0, parameters, tools, limit, extra, recorded, relayed } = request;
  return digest([
    role,
    messages.map((message) => [
      message.developer ? "developer" : message.role,
      message.content,
      ...nonTextParts(message),
    ]),
    sample,
    ...(format ? [format] : []),
    ...(parameters ? [[parameters.temperature, parameters.topP]] : []),
    ...((tools ?? limit ?? extra) ? [{ tools, limit, extra }] : []),
    ...(recorded ? [recorded] : []),
    ...(relayed ? [["relayed", relayed.api, relayed.body]] : []),
  ]);
}

/** Adds nothing to the digest of a message that is only text. */
function nonTextParts({ calls, answers, files }: Message): unknown[] {
  return (calls ?? answers ?? files) ? [{ calls, answers, files: files?.map((file) => file.digest) }] : [];
}

/** All that a provider caches of a request that has a shared prefix. */
export function prefixOf({ messages, sharedPrefix, tools, format }: ChatRequest): unknown[] {
  const { message = 0, length = 0 } = sharedPrefix ?? {};
  const texts = messages
    .slice(0, message + 1)
    .map(({ content }, at) => (at < message ? content : content.slice(0, length)));
  return [tools, format, ...texts];
}

/** A reply as the provider gives it, with its usage. The cache and the journal store these. */
export interface Reply {
  /** As the model wrote it. The gate takes any inline reasoning out. */
  text: string;
  calls?: ToolCall[];
  /** For a relayed request: the reply as it was on the wire. See `packedBody`. */
  body?: string;
  /** The model ran into its token limit. */
  cutOff: boolean;
  inputTokens: number;
  outputTokens: number;
  /** The input tokens that the provider had cached, which cost less. */
  cachedTokens?: number;
  /** The input tokens that the provider wrote to its cache, which may cost more. */
  cacheWriteTokens?: number;
  /** The output tokens that went to reasoning. */
  reasoningTokens?: number;
  /** What the provider says that the call cost. This takes precedence over any price. */
  usd?: number;
  /** How long the call took. The gate sets this, unless the provider has. */
  ms?: number;
}

/** A request that any working model answers in a few tokens. */
export const PROBE_REQUEST: ChatRequest = {
  messages: [{ role: "user", content: "Reply with the word OK." }],
  probe: true,
};

export function inputTokensOf({ messages }: ChatRequest): number {
  return estimateTokens(messages.map(({ content }) => content).join(""));
}

/** A reply with estimated usage, for a provider that counts no tokens. */
export function estimatedReply(request: ChatRequest, text: string, cutOff: boolean): Reply {
  return { text, cutOff, inputTokens: inputTokensOf(request), outputTokens: estimateTokens(text) };
}

/** What an endpoint says is left of its rate limits, and when they reset. */
export type RateLimitStatus = Partial<Record<"requests" | "tokens", { left: number; resetMs: number }>>;

/** An open model, which answers chat requests. An adapter's `open` makes one. In a run, only the gate calls a provider. */
export interface Provider {
  /** Rejects with a `CallError`, or with anything once `signal` has aborted. */
  complete(
    request: ProviderRequest,
    signal: AbortSignal,
    onRateLimits?: (allowance: RateLimitStatus) => void,
  ): Promise<Reply>;
  /** The request that tests a provider which takes no chat, in place of the usual probe. */
  probeRequest?: ChatRequest;
  /** Frees what the provider holds. */
  close?(): Promise<void>;
}
