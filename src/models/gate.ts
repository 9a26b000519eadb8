import { setMaxListeners } from "node:events";
import pLimit, { type LimitFunction } from "p-limit";
import { digest } from "../base/digest";
import { duration } from "../base/wording";
import type { Emit, EventOf, Role, RunEvent } from "../runs/events";
import { type Answer, type Ask, withoutReasoning } from "./answer";
import type { Budget, Spend } from "./budget";
import type { Cache } from "./cache";
import { Halt } from "./halt";
import { type Model, worstCase } from "./model";
import { CallError, type Provider, type Question, type Reply, requestDigest } from "./provider";
import { withRetries } from "./retry";

export interface GateParts {
  models: Partial<Record<Role, Model>>;
  cache: Cache | undefined;
  budget: Budget;
  concurrency: number;
  /** The journal so far, when a run is resumed. */
  earlier: readonly RunEvent[];
  emit: Emit;
  /** The user's Stop. */
  signal: AbortSignal;
}

/** So many calls failing with no answer in between is the endpoint's fault, not the cases'. */
const OUTAGE = 20;

/** Every model call of every role passes here: cache → budget → limiter → retry → provider → journal. */
export class Gate {
  /** What the run's answers would have cost with an empty cache. The search paces itself by this, so it is repeatable. */
  readonly used: Spend = { calls: 0, usd: 0 };

  private readonly asked = new Map<string, Promise<Answer>>();
  private readonly journaled: Map<string, EventOf<"call" | "call-failed">>;
  private readonly limiters = new Map<Provider, LimitFunction>();
  private readonly limit: LimitFunction;
  /** Ends waiting and retrying. Calls in flight go on, since their answers are paid for. */
  private readonly halting = new AbortController();
  private answered = 0;
  private failing = 0;

  constructor(private readonly parts: GateParts) {
    this.limit = pLimit(parts.concurrency);
    this.journaled = replayable(parts.earlier);
    setMaxListeners(0, parts.signal, this.halting.signal);
    const stop = (): void => this.halting.abort(new Halt("user", "You stopped the run."));
    if (parts.signal.aborted) stop();
    parts.signal.addEventListener("abort", stop, { once: true });
  }

  /** Equal requests within a run share one call. */
  askerFor(role: Role): Ask {
    return (question) => {
      const request = requestDigest(role, question);
      const answer = this.asked.get(request) ?? this.answer(role, request, question);
      this.asked.set(request, answer);
      return answer;
    };
  }

  private async answer(role: Role, request: string, question: Question): Promise<Answer> {
    const call = this.journaled.get(request) ?? (await this.call(role, request, question));
    if (call.type === "call-failed") throw new CallError(call.fault, call.message);
    this.used.calls++;
    this.used.usd += call.usd ?? 0;
    return { text: withoutReasoning(call.reply), cutOff: call.reply.cutOff, usd: call.usd ?? 0, ms: call.reply.ms };
  }

  private async call(role: Role, request: string, question: Question): Promise<EventOf<"call" | "call-failed">> {
    const { models, cache, budget, emit } = this.parts;
    const model = models[role];
    if (!model) throw new Error(`This job opened no ${role} model.`);
    const record = (reply: Reply, cached: boolean): EventOf<"call"> => {
      const usd = model.price?.(reply.inputTokens, reply.outputTokens) ?? null;
      const event = { type: "call", request, role, reply, usd, cached, elapsedMs: budget.elapsedMs() } as const;
      emit(event);
      return event;
    };

    const key = digest([model.identity, request]);
    const hit = cache?.get(key);
    if (hit) return record(hit, true);

    let answeredBefore = this.answered;
    let paid: number | undefined;
    const hold = await budget.reserve(worstCase(model, question)).catch((halt: unknown) => this.forget(request, halt));
    try {
      const reply = await this.limited(model.provider, () => {
        answeredBefore = this.answered;
        return withRetries(() => this.send(model, question), this.halting.signal);
      });
      const event = record(reply, false);
      paid = event.usd ?? 0;
      this.answered++;
      this.failing = 0;
      // A reply that our own limit cut off is not what a run with a larger budget would get.
      if (!reply.cutOff || !model.limitIsOurs) cache?.put(key, reply);
      return event;
    } catch (error) {
      return this.failed(error, role, request, answeredBefore === this.answered);
    } finally {
      hold.settle(paid);
    }
  }

  /** A request that the search's share of the budget refused may be asked again by the final test. */
  private forget(request: string, halt: unknown): never {
    this.asked.delete(request);
    throw halt;
  }

  private limited<T>(provider: Provider, task: () => Promise<T>): Promise<T> {
    const own = this.limiters.get(provider) ?? pLimit(provider.concurrency ?? Number.POSITIVE_INFINITY);
    this.limiters.set(provider, own);
    return own(() => this.limit(task));
  }

  /** One try, ended by Stop, by the model's timeout, or by the budget's minutes. */
  private async send(model: Model, question: Question): Promise<Reply> {
    const { budget, signal } = this.parts;
    this.halting.signal.throwIfAborted();
    const timeLeft = budget.timeLeftMs();
    if (timeLeft <= 0) throw budget.outOfTime();

    const attempt = new AbortController();
    const stop = (): void => attempt.abort(this.halting.signal.reason);
    const late = (): Error =>
      timeLeft < model.timeoutMs
        ? budget.outOfTime()
        : new CallError(
            "transient",
            `${model.name} gave no answer in ${duration(model.timeoutMs)}. Raise its "timeoutSeconds", or lower "concurrency".`,
          );
    const timer = setTimeout(() => attempt.abort(late()), Math.min(timeLeft, model.timeoutMs));
    signal.addEventListener("abort", stop);
    try {
      const { temperature = model.temperature, topP } = question.parameters ?? {};
      const begun = performance.now();
      const reply = await model.provider.complete(
        { ...question, temperature, topP, maxTokens: model.maxTokens },
        attempt.signal,
      );
      return { ...reply, ms: Math.round(performance.now() - begun) };
    } catch (error) {
      throw attempt.signal.aborted ? attempt.signal.reason : error;
    } finally {
      clearTimeout(timer);
      signal.removeEventListener("abort", stop);
    }
  }

  private failed(error: unknown, role: Role, request: string, alone: boolean): EventOf<"call-failed"> {
    if (error instanceof CallError && !this.halting.signal.aborted) {
      const { fault, message } = error;
      if (alone && (fault === "transient" || this.answered === 0)) this.failing++;
      if (fault === "fatal" || fault === "unreachable") this.halting.abort(new Halt("provider", message));
      else if (this.failing >= OUTAGE)
        this.halting.abort(new Halt("provider", `${OUTAGE} calls in a row failed. ${message}`));
      else {
        const event = { type: "call-failed", request, role, fault, message } as const;
        this.parts.emit(event);
        return event;
      }
    }
    return this.forget(request, this.halting.signal.aborted ? this.halting.signal.reason : error);
  }
}

/**
 * What a resumed run takes from its journal. Failures count too, or the run would take another course than it did,
 * except those after the last answer: they are the outage that stopped it.
 */
function replayable(events: readonly RunEvent[]): Map<string, EventOf<"call" | "call-failed">> {
  const calls = new Map<string, EventOf<"call" | "call-failed">>();
  let failures: EventOf<"call-failed">[] = [];
  for (const event of events) {
    if (event.type === "resumed") failures = [];
    if (event.type === "call-failed") failures.push(event);
    if (event.type !== "call") continue;
    for (const call of [...failures.splice(0), event]) calls.set(call.request, call);
  }
  return calls;
}
