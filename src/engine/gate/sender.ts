import pLimit, { type LimitFunction } from "p-limit";
import { withinSeconds } from "../../base/signals";
import { duration } from "../../base/text/wording";
import { CallError } from "../../providers/call-error";
import { providerRequest } from "../../providers/models/chat-request";
import type { Model } from "../../providers/models/model";
import { type ChatRequest, inputTokensOf, type Reply } from "../../providers/provider";
import type { EventOf } from "../../runs/events";
import type { Budget } from "./budget";
import { CallCosts } from "./call-costs";
import type { Turn } from "./traffic/throttle";
import type { Traffic } from "./traffic/traffic";

export interface SenderOptions {
  budget: Budget;
  traffic: Traffic;
  concurrency: number;
  /** Ends calls in flight. */
  stop: AbortSignal;
}

/**
 * Writes a reply down, before its share of the budget is given back. A reply that `wasCutShort` by Burnish's own limit
 * is paid for, and is not the request's answer.
 */
export type Recorder = (reply: Reply, wasCutShort: boolean) => EventOf<"call">;

/** A reply's likely length, for a limit on tokens a minute, where the model has no `maxTokens`. */
const USUAL_REPLY_TOKENS = 256;

/** One try of one call: its share of the budget, its turn, its time limit, and what it cost. */
export class Sender {
  private readonly limit: LimitFunction;
  private readonly firstCalls = new Map<Model, LimitFunction>();
  private readonly costs = new Map<Model, CallCosts>();

  constructor(private readonly parts: SenderOptions) {
    this.limit = pLimit(parts.concurrency);
  }

  /** Takes in a call that a resumed run has in its journal. */
  learn(model: Model, request: ChatRequest, { reply, usd }: EventOf<"call">): void {
    this.costsOf(model).learn(request, reply, usd ?? 0);
  }

  private costsOf(model: Model): CallCosts {
    const costs = this.costs.get(model) ?? new CallCosts(model);
    this.costs.set(model, costs);
    return costs;
  }

  /** Under a dollar cap, calls to a model go one at a time until one has shown what they really cost. */
  async send(model: Model, request: ChatRequest, record: Recorder, waiting: AbortSignal): Promise<EventOf<"call">> {
    const untilWhole = async (): Promise<EventOf<"call">> =>
      (await this.attempt(model, request, record, waiting)) ?? untilWhole();
    const isKnown = (): boolean => this.costsOf(model).mostExpensive !== undefined;
    if (!this.parts.budget.capsDollars || isKnown()) return untilWhole();
    const alone = this.firstCalls.get(model) ?? pLimit(1);
    this.firstCalls.set(model, alone);
    return (await alone(() => (isKnown() ? undefined : untilWhole()))) ?? untilWhole();
  }

  /** `undefined` if the request has to be sent again with another reply limit. */
  private async attempt(
    model: Model,
    request: ChatRequest,
    record: Recorder,
    waiting: AbortSignal,
  ): Promise<EventOf<"call"> | undefined> {
    const { budget, traffic } = this.parts;
    const costs = this.costsOf(model);
    const input = inputTokensOf(request);
    let { maxTokens } = model;
    let worstUsd = 0;
    const hold = await budget.reserve((roomUsd) => {
      maxTokens = costs.limitFor(request, roomUsd);
      worstUsd = costs.worstUsd(request, maxTokens);
      return worstUsd;
    });
    let turn: Turn | undefined;
    try {
      const mine = await traffic.throttleOf(model).enter(input + (maxTokens ?? USUAL_REPLY_TOKENS), waiting);
      turn = mine;
      const reply = await this.limit(() => {
        waiting.throwIfAborted();
        hold.sent(Math.min(worstUsd, Math.max(costs.mostExpensive ?? worstUsd, model.price?.(input, 0) ?? 0)));
        return this.timed({ ...model, maxTokens }, request, mine);
      });
      mine.answered(reply.inputTokens + reply.outputTokens);
      const wasCutShort = costs.wasCutShort(request, reply, maxTokens);
      const event = record(reply, wasCutShort);
      costs.learn(request, reply, event.usd ?? 0, maxTokens);
      hold.answered(event.usd ?? 0);
      return wasCutShort ? undefined : event;
    } catch (error) {
      const known = error instanceof CallError ? error : undefined;
      if (known?.fault === "limited" || known?.busy) turn?.refused(known.waitMs ?? 0);
      if (known) hold.failed(known.lost);
      else hold.cutOff();
      if ((known?.fault === "request" || known?.fault === "too-long") && costs.refusesLimit(maxTokens))
        return undefined;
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
      (signal) => perform?.(signal, chatRequest.sample) ?? model.provider.complete(request, signal, turn.heard),
      late,
    );
    return { ...reply, ms: reply.ms ?? Math.round(performance.now() - begun) };
  }
}

export function noAnswerFrom({ name, timeoutMs }: Model): CallError {
  const message = `${name} gave no answer in ${duration(timeoutMs)}. Raise its "timeoutSeconds", or lower "concurrency".`;
  return new CallError("transient", message, { lost: true });
}
