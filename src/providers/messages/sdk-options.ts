import type { BaseAnthropic, ClientOptions } from "@anthropic-ai/sdk/client";

export interface MessagesClient {
  /** The client for one call. */
  with(fetch: typeof globalThis.fetch): BaseAnthropic | Promise<BaseAnthropic>;
  /** The request's headers, given those that the SDK would send. */
  headers(ofSdk: Headers): Promise<RequestInit["headers"]> | RequestInit["headers"];
}

/** The gate handles retries and timeouts, and a run's traces are its trackers' to send. */
export const SDK_OPTIONS = {
  maxRetries: 0,
  timeout: 2 ** 31 - 1,
  streamIdleTimeout: null,
  logLevel: "off",
  openTelemetry: false,
} satisfies ClientOptions;
