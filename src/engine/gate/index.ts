import { digest } from "../../base/digest";
import { type Answer, type Ask, withoutReasoning } from "../../providers/answer";
import { CallError } from "../../providers/call-error";
import type { Model } from "../../providers/models/model";
import { GREETING, type Question, type Reply, requestDigest } from "../../providers/provider";
import type { Emit, EventOf, Role, RunEvent } from "../../runs/events";
import { Halt, haltFor } from "../../runs/interruption";
import type { Budget, Spend } from "./budget";
import type { Cache } from "./cache";
import { type Journaled, journaledCalls } from "./journaled";
import { findModel, type ModelName, type ModelSet, modelsIn } from "./model-set";
import { Sender } from "./sender";
import { Down } from "./traffic/breaker";
import { Lines } from "./traffic/traffic";

export interface GateParts {
  models: ModelSet<Model>;
  cache: Cache | undefined;
  budget: Budget;
  concurrency: number;
  /** The journal so far, when a run is resumed. */
  earlier: readonly RunEvent[];
  emit: Emit;
  /** The user's Stop. */
  signal: AbortSignal;
}

/** One model's place in a run: a role, a task model of a comparison, or a pipeline's step. */
interface Post {
  role: Role;
  /** The model that answers now. Once a fallback takes over, it stays until the run ends or is resumed. */
  model: Model;
}

/** Every model call of every role passes here: cache → budget → limiter → retry → provider → journal. */
export class Gate {
  /**
   * What the run's answers would have cost with an empty cache. The search paces itself by this figure, so a repeated
   * run takes the same course.
   */
  readonly used: Spend = { calls: 0, usd: 0 };

  private readonly asked = new Map<string, Promise<Answer>>();
  private readonly journaled: Map<string, Journaled>;
  private readonly posts = new Map<Model, Post>();
  private readonly lines: Lines;
  private readonly sender: Sender;
  /** Ends waiting and retrying. Calls in flight go on, since their answers are paid for. */
  private readonly halting = new AbortController();

  constructor(private readonly parts: GateParts) {
    const { models, budget, concurrency, emit, signal } = parts;
    const stopping = new AbortController();
    this.journaled = journaledCalls(parts.earlier);
    this.lines = new Lines(modelsIn(models), concurrency, emit);
    this.sender = new Sender({ budget, lines: this.lines, concurrency, stop: stopping.signal });
    const stop = (): void => {
      this.halt(haltFor(signal));
      stopping.abort(haltFor(signal));
    };
    if (signal.aborted) stop();
    signal.addEventListener("abort", stop, { once: true });
  }

  /** Lets no more calls out. */
  halt(why: Halt): void {
    this.halting.abort(why);
  }

  /** Equal requests within a run share one call. */
  askerFor(name: ModelName): Ask {
    const { model, role, slot } = findModel(this.parts.models, name);
    return (question) => {
      if (!model) throw new Error(`This job opened no ${role} model.`);
      const post = this.posts.get(model) ?? { role, model };
      this.posts.set(model, post);
      const request = slot === 0 ? requestDigest(role, question) : digest([requestDigest(role, question), slot]);
      const answer = this.asked.get(request) ?? this.answer(post, request, question);
      this.asked.set(request, answer);
      return answer;
    };
  }

  private async answer(post: Post, request: string, question: Question): Promise<Answer> {
    const call = this.journaled.get(request) ?? (await this.call(post, request, question));
    if (call.type === "call-failed") throw new CallError(call.fault, call.message);
    const { reply, usd, model = post.model.name } = call;
    if (this.journaled.has(request) && model === post.model.name) this.sender.learn(post.model, question, usd ?? 0);
    this.used.calls++;
    this.used.usd += usd ?? 0;
    const { calls, cutOff, ms } = reply;
    return { text: withoutReasoning(reply), calls, cutOff, usd: usd ?? 0, unpriced: usd === null, ms };
  }

  private async call(post: Post, request: string, question: Question): Promise<Journaled> {
    const { role, model } = post;
    const { emit } = this.parts;
    const cache = model.identity === undefined || question.perform ? undefined : this.parts.cache;
    try {
      this.halting.signal.throwIfAborted();
      const key = cache ? digest([model.identity, requestDigest(role, question)]) : "";
      const hit = cache?.get(key);
      if (hit) return this.record(role, model, request, hit, true);
      const event = await this.ask(role, model, request, question);
      // A reply that Burnish's own token limit cut off is not cached, since a run with a larger budget would get more.
      if (!event.reply.cutOff || !model.limitIsOurs) cache?.put(key, event.reply);
      return event;
    } catch (error) {
      if (error instanceof Down && model.fallback) {
        this.handOver(post, model.fallback, error);
        return this.call(post, request, question);
      }
      if (error instanceof Down) this.halt(new Halt("provider", error.reason, error.remedy));
      if (error instanceof CallError && !this.halting.signal.aborted) {
        const fault = error.fault === "request" || error.fault === "too-long" ? error.fault : "transient";
        const event = { type: "call-failed", request, role, fault, message: error.message } as const;
        emit(event);
        return event;
      }
      // A request that the search's share of the budget refused may be asked again by the final test.
      this.asked.delete(request);
      throw this.halting.signal.aborted ? this.halting.signal.reason : error;
    }
  }

  private ask(role: Role, model: Model, request: string, question: Question): Promise<EventOf<"call">> {
    const attempt = (name: string, asked: Question) => (waiting: AbortSignal) =>
      this.sender.send(model, asked, (reply) => this.record(role, model, name, reply, false), waiting);
    return this.parts.budget.inTime(this.halting.signal, (signal) =>
      this.lines
        .lineTo(model)
        .ask(attempt(request, question), attempt("greeting", model.provider.greeting ?? GREETING), signal),
    );
  }

  private record(role: Role, model: Model, request: string, reply: Reply, cached: boolean): EventOf<"call"> {
    const { models, budget, emit } = this.parts;
    const usd = reply.usd ?? model.price?.(reply.inputTokens, reply.outputTokens, reply.cachedTokens) ?? null;
    const standIn = model === models.roles[role] ? undefined : { model: model.name };
    const event = {
      type: "call",
      request,
      role,
      ...standIn,
      reply,
      usd,
      cached,
      elapsedMs: budget.elapsedMs(),
    } as const;
    emit(event);
    return event;
  }

  private handOver(post: Post, to: Model, why: Down): void {
    const { role, model: from } = post;
    if (from === to) return;
    post.model = to;
    const caution = role === "judge" ? " Grades from before and after may not compare." : "";
    this.parts.emit({ type: "pause", model: from.name, message: null });
    this.parts.emit({
      type: "notice",
      message: `${to.name} takes over from ${from.name} as the ${role}.${caution} ${why.message}`,
    });
  }
}
