import { digest } from "../../base/digest";
import { type Answer, type Ask, withoutReasoning } from "../../providers/answer";
import { CallError } from "../../providers/call-error";
import type { Model } from "../../providers/models/model";
import { type ChatRequest, PROBE_REQUEST, type Reply, requestDigest } from "../../providers/provider";
import type { Emit, EventOf, Role, RunEvent } from "../../runs/events";
import { interruptionFor, RunInterrupted } from "../../runs/interruption";
import type { Budget, Spend } from "./budget";
import type { Cache } from "./cache";
import { type Journaled, journaledCalls } from "./journaled";
import { findModel, type ModelName, type ModelSet, modelsIn } from "./model-set";
import { PromptCache } from "./prompt-cache";
import { Sender } from "./sender";
import { ModelDown } from "./traffic/breaker";
import { Traffic } from "./traffic/traffic";

export interface GateConfig {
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

export function cacheKey(identity: string | undefined, role: Role, request: ChatRequest): string {
  return digest([identity, requestDigest(role, request)]);
}

/** One model's place in a run: a role, a task model of a comparison, or a pipeline's step. */
interface RoleModel {
  role: Role;
  /** The model that answers now. Once a fallback takes over, it stays until the run ends or is resumed. */
  model: Model;
}

/** Every model call of every role passes here: cache → prompt cache → budget → limiter → retry → provider → journal. */
export class Gate {
  /**
   * What the run's answers would have cost with an empty cache. The search paces itself by this figure, so a repeated
   * run takes the same course.
   */
  readonly used: Spend = { calls: 0, usd: 0 };

  private readonly asked = new Map<string, Promise<Answer>>();
  private readonly journaled: Map<string, Journaled>;
  private readonly roleModels = new Map<Model, RoleModel>();
  private readonly promptCaches = new Map<Model, PromptCache>();
  private readonly traffic: Traffic;
  private readonly sender: Sender;
  /** Ends waiting and retrying. Calls in flight go on, since their answers are paid for. */
  private readonly interruption = new AbortController();

  constructor(private readonly config: GateConfig) {
    const { models, budget, concurrency, emit, signal } = config;
    const stopping = new AbortController();
    this.journaled = journaledCalls(config.earlier);
    this.traffic = new Traffic(modelsIn(models), concurrency, emit);
    this.sender = new Sender({ budget, traffic: this.traffic, concurrency, stop: stopping.signal });
    const stop = (): void => {
      this.interrupt(interruptionFor(signal));
      stopping.abort(interruptionFor(signal));
    };
    if (signal.aborted) stop();
    signal.addEventListener("abort", stop, { once: true });
  }

  /** Lets no more calls out. */
  interrupt(why: RunInterrupted): void {
    this.interruption.abort(why);
  }

  /** Equal requests within a run share one call. */
  askerFor(name: ModelName): Ask {
    const { model, role, slot } = findModel(this.config.models, name);
    return (request) => {
      if (!model) throw new Error(`This job opened no ${role} model.`);
      const roleModel = this.roleModels.get(model) ?? { role, model };
      this.roleModels.set(model, roleModel);
      const requestId = slot === 0 ? requestDigest(role, request) : digest([requestDigest(role, request), slot]);
      const answer = this.asked.get(requestId) ?? this.answer(roleModel, requestId, request);
      this.asked.set(requestId, answer);
      return answer;
    };
  }

  private async answer(roleModel: RoleModel, requestId: string, request: ChatRequest): Promise<Answer> {
    const call = this.journaled.get(requestId) ?? (await this.call(roleModel, requestId, request));
    if (call.type === "call-failed") throw new CallError(call.fault, call.message);
    const { reply, usd, model = roleModel.model.name } = call;
    if (this.journaled.has(requestId) && model === roleModel.model.name)
      this.sender.learn(roleModel.model, request, call);
    this.used.calls++;
    this.used.usd += usd ?? 0;
    const { calls, body, cutOff, ms } = reply;
    return {
      text: withoutReasoning(reply),
      calls,
      body,
      cutOff,
      usd: usd ?? 0,
      savedUsd: call.savedUsd,
      unpriced: usd === null,
      ms,
    };
  }

  private async call(roleModel: RoleModel, requestId: string, request: ChatRequest): Promise<Journaled> {
    const { role, model } = roleModel;
    const { emit } = this.config;
    const cache = model.identity === undefined || request.perform ? undefined : this.config.cache;
    try {
      this.interruption.signal.throwIfAborted();
      const key = cache ? cacheKey(model.identity, role, request) : "";
      const hit = cache?.get(key);
      const isUsable = (reply: Reply): boolean =>
        request.isUsable?.({ ...reply, text: withoutReasoning(reply) }) ?? true;
      if (hit && isUsable(hit)) return this.record(role, model, requestId, hit, true);
      const promptCache = this.promptCaches.get(model) ?? new PromptCache(model);
      this.promptCaches.set(model, promptCache);
      const event = await promptCache.send(request, (marked) => this.ask(role, model, requestId, marked));
      // A reply that Burnish's own token limit cut off is not cached, since a run with a larger budget would get more.
      if ((!event.reply.cutOff || !model.limitIsOurs) && isUsable(event.reply)) cache?.put(key, event.reply);
      return event;
    } catch (error) {
      if (error instanceof ModelDown && model.fallback) {
        this.handOver(roleModel, model.fallback, error);
        return this.call(roleModel, requestId, request);
      }
      if (error instanceof ModelDown) this.interrupt(new RunInterrupted("provider", error.reason, error.remedy));
      if (error instanceof CallError && !this.interruption.signal.aborted) {
        const fault = error.fault === "request" || error.fault === "too-long" ? error.fault : "transient";
        const event = { type: "call-failed", request: requestId, role, fault, message: error.message } as const;
        emit(event);
        return event;
      }
      // A request that the search's share of the budget refused may be asked again by the final test.
      this.asked.delete(requestId);
      throw this.interruption.signal.aborted ? this.interruption.signal.reason : error;
    }
  }

  private ask(role: Role, model: Model, requestId: string, request: ChatRequest): Promise<EventOf<"call">> {
    const cutShortId = `cut short: ${requestId}`;
    const cutShort = this.journaled.get(cutShortId);
    if (cutShort?.type === "call") this.sender.learn(model, request, cutShort);
    const attempt = (name: string, asked: ChatRequest) => (waiting: AbortSignal) =>
      this.sender.send(
        model,
        asked,
        (reply, cut) => this.record(role, model, cut ? cutShortId : name, reply, false),
        waiting,
      );
    return this.config.budget.inTime(this.interruption.signal, (signal) =>
      this.traffic
        .retrierFor(model)
        .ask(attempt(requestId, request), attempt("greeting", model.provider.probeRequest ?? PROBE_REQUEST), signal),
    );
  }

  private record(role: Role, model: Model, requestId: string, reply: Reply, cached: boolean): EventOf<"call"> {
    const { models, budget, emit } = this.config;
    const { inputTokens, outputTokens, cachedTokens, cacheWriteTokens } = reply;
    const listed = model.price?.(inputTokens, outputTokens, cachedTokens, cacheWriteTokens);
    const usd = reply.usd ?? listed ?? null;
    const usesCache = listed !== undefined && (cachedTokens ?? cacheWriteTokens) !== undefined;
    const saved = usesCache && model.price ? { savedUsd: model.price(inputTokens, outputTokens) - listed } : undefined;
    const standIn = model === models.roles[role] ? undefined : { model: model.name };
    const event = {
      type: "call",
      request: requestId,
      role,
      ...standIn,
      reply,
      usd,
      ...saved,
      cached,
      elapsedMs: budget.elapsedMs(),
    } as const;
    emit(event);
    return event;
  }

  private handOver(roleModel: RoleModel, to: Model, why: ModelDown): void {
    const { role, model: from } = roleModel;
    if (from === to) return;
    roleModel.model = to;
    const caution = role === "judge" ? " Grades from before and after may not compare." : "";
    this.config.emit({ type: "pause", model: from.name, message: null });
    this.config.emit({
      type: "notice",
      message: `${to.name} takes over from ${from.name} as the ${role}.${caution} ${why.message}`,
    });
  }
}
