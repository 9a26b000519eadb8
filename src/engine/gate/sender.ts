import pLimit, { type LimitFunction } from "p-limit";
import { withinSeconds } from "../../base/signals";
import { duration } from "../../base/text/wording";
import { CallError } from "../../providers/call-error";
import { providerRequest } from "../../providers/models/chat-request";
import { worstCase } from "../../providers/models/facts";
import type { Model } from "../../providers/models/model";
import { type ChatRequest, inputTokensOf, type Reply } from "../../providers/provider";
import type { EventOf } from "../../runs/events";
import type { Budget } from "./budget";
import type { Turn } from "./traffic/throttle";
import type { Traffic } from "./traffic/traffic";

export interface SenderOptions {
  budget: Budget;
  traffic: Traffic;
  concurrency: number;
  /** Ends calls in flight. */
  stop: AbortSignal;
}

/** Writes a reply down, before its share of the budget is given back. */
export type Recorder = (reply: Reply) => EventOf<"call">;

/** A reply's likely length, for a limit on tokens a minute, where the model has no `maxTokens`. */
const USUAL_REPLY_TOKENS = 256;

/** One try of one call: its share of the budget, its turn, its time limit, and what it cost. */
export class Sender {
  private readonly limit: LimitFunction;
  private readonly firstCalls = new Map<Model, LimitFunction>();
  /**
   * By model: its most expensive call so far, and the largest ratio of a call's real cost to its worst-case estimate.
   */
  private readonly seen = new Map<Model, { mostExpensive: number; overrun: number }>();

  constructor(private readonly parts: SenderOptions) {
    this.limit = pLimit(parts.concurrency);
  }

  /**
   * Records what a call cost. If the provider reports more than the price table allows, later calls reserve that much
   * more.
   */
  learn(model: Model, request: ChatRequest, usd: number): void {
    const { mostExpensive, overrun } = this.seenOf(model);
    const worst = worstCase(model, request);
    this.seen.set(model, {
      mostExpensive: Math.max(mostExpensive, usd),
      overrun: worst > 0 ? Math.max(overrun, usd / worst) : 1,
    });
  }

  private seenOf(model: Model): { mostExpensive: number; overrun: number } {
    return this.seen.get(model) ?? { mostExpensive: 0, overrun: 1 };
  }

  /** Under a dollar cap, calls to a model go one at a time until one has shown what they really cost. */
  async send(model: Model, request: ChatRequest, record: Recorder, waiting: AbortSignal): Promise<EventOf<"call">> {
    const attempt = (): Promise<EventOf<"call">> => this.attempt(model, request, record, waiting);
    if (!this.parts.budget.capsDollars || this.seen.has(model)) return attempt();
    const alone = this.firstCalls.get(model) ?? pLimit(1);
    this.firstCalls.set(model, alone);
    return (await alone(() => (this.seen.has(model) ? undefined : attempt()))) ?? attempt();
  }

  private async attempt(
    model: Model,
    request: ChatRequest,
    record: Recorder,
    waiting: AbortSignal,
  ): Promise<EventOf<"call">> {
    const { budget, traffic } = this.parts;
    const input = inputTokensOf(request);
    const worst = (): number => worstCase(model, request) * this.seenOf(model).overrun;
    const hold = await budget.reserve(worst);
    let turn: Turn | undefined;
    try {
      const mine = await traffic.throttleOf(model).enter(input + (model.maxTokens ?? USUAL_REPLY_TOKENS), waiting);
      turn = mine;
      const reply = await this.limit(() => {
        waiting.throwIfAborted();
        const mostExpensive = this.seen.get(model)?.mostExpensive ?? worst();
        hold.sent(Math.min(worst(), Math.max(mostExpensive, model.price?.(input, 0) ?? 0)));
        return this.timed(model, request, mine);
      });
      mine.answered(reply.inputTokens + reply.outputTokens);
      const event = record(reply);
      this.learn(model, request, event.usd ?? 0);
      hold.answered(event.usd ?? 0);
      return event;
    } catch (error) {
      const known = error instanceof CallError ? error : undefined;
      if (known?.fault === "limited" || known?.busy) turn?.refused(known.waitMs ?? 0);
      hold.failed(known?.lost ?? true);
      throw error;
    } finally {
      // Deferred until the retry loop has seen the failure, so that no request goes out after one that ends the run.
      setImmediate(() => turn?.leave());
    }
  }

  /** Makes the call, which Stop, the model's timeout or the budget's minutes may end. */
  private async timed(model: Model, chatRequest: ChatRequest, turn: Turn): Promise<Reply> {
    const { budget, stop } = this.parts;
    const timeLeft = budget.timeLeftMs();
    if (timeLeft <= 0) throw budget.outOfTime();

    // Work that stands in for the model has its own timeout.
    const timeoutMs = chatRequest.perform ? Number.POSITIVE_INFINITY : model.timeoutMs;
    const late = (): Error => (timeLeft < timeoutMs ? budget.outOfTime() : noAnswerFrom(model));
    const { perform } = chatRequest;
    const request = providerRequest(model, chatRequest);
    const begun = performance.now();
    const reply = await withinSeconds(
      Math.min(timeLeft, timeoutMs) / 1000,
      stop,
      (signal) => perform?.(signal) ?? model.provider.complete(request, signal, turn.heard),
      late,
    );
    return { ...reply, ms: reply.ms ?? Math.round(performance.now() - begun) };
  }
}

export function noAnswerFrom({ name, timeoutMs }: Model): CallError {
  const message = `${name} gave no answer in ${duration(timeoutMs)}. Raise its "timeoutSeconds", or lower "concurrency".`;
  return new CallError("transient", message, { lost: true });
}
