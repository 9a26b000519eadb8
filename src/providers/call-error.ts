import { Recoverable } from "../base/problem";

/**
 * The kinds of failed call, by what the gate does next.
 * - `transient`: retried, and then counted as an error of this case alone.
 * - `limited`: a rate or usage limit, which is waited out.
 * - `unreachable`: nothing is answering. Calls pause, and in the end the run stops.
 * - `request`: this request will never be answered; others may be.
 * - `too-long`: like `request`, because the request does not fit the model's context.
 * - `fatal`: no request will be answered until the user acts, as with a wrong key.
 */
export const FAULTS = ["transient", "limited", "unreachable", "request", "too-long", "fatal"] as const;

export type Fault = (typeof FAULTS)[number];

/**
 * What went wrong, where a caller acts on more than the `Fault`.
 * - `bad-key`: the endpoint refused the key.
 * - `output-limit`: the model used up its tokens before it wrote a reply.
 * - `not-found`: the endpoint lacks the route or the model.
 * - `needs-responses`: the endpoint takes this request only in the Responses protocol.
 */
export type CallErrorCode = "bad-key" | "output-limit" | "not-found" | "needs-responses";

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
