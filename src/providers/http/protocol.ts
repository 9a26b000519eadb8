import type { ToolCall } from "../../runs/events";
import type { EndpointAddress } from "../endpoint/endpoint";
import type { Posted } from "../endpoint/post";
import type { ProviderRequest } from "../provider";
import type { Negotiation } from "./negotiation";

/** What a wire protocol implements. `httpProvider` does all that the protocols have in common. */

/** A request's body. A key whose value is `undefined` is not sent. */
export type WireBody = Record<string, unknown>;

export interface BodyOptions {
  model: string;
  endpoint: Pick<EndpointAddress, "preset">;
  negotiation: Negotiation;
  streams: boolean;
}

/** Writes a request's body. It needs no SDK's client and no key, so previews use it too. */
export type BodyWriter = (request: ProviderRequest, options: BodyOptions) => Promise<WireBody>;

export interface SendOptions {
  streams: boolean;
  signal: AbortSignal;
  onHeaders(headers: Posted["headers"]): void;
  onText(soFar: string): void;
  /** Set if the reply is wanted as it was on the wire too. */
  onBody?(text: string): void;
}

/** Sends a body, and reads the reply. Rejects with an `HttpError` where the endpoint gives an error. */
export type BodySender = (body: WireBody, options: SendOptions) => Promise<ReceivedReply>;

export interface ReceivedReply {
  /** Without the model's reasoning. */
  text: string;
  calls: ToolCall[];
  /** `filtered` means that the provider withheld the rest. */
  end: "done" | "limit" | "filtered";
  /** As in a `Reply`. What the provider does not count is estimated. */
  usage: {
    inputTokens?: number | null;
    outputTokens?: number | null;
    cachedTokens?: number | null;
    cacheWriteTokens?: number | null;
    reasoningTokens?: number | null;
    usd?: number | null;
  };
}
