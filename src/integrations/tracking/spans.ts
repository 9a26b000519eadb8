import { ROOT_CONTEXT, SpanKind, SpanStatusCode, trace } from "@opentelemetry/api";
import { resourceFromAttributes } from "@opentelemetry/resources";
import { AlwaysOnSampler, BasicTracerProvider, type ReadableSpan } from "@opentelemetry/sdk-trace-base";
import { isEvaluator } from "../../providers/evaluator/name";
import type { RunEvent } from "../../runs/events";
import type { RunView } from "../../runs/view";

/** A trace of a run since it last started or resumed, by OpenTelemetry's GenAI conventions. The trace holds no prompt, case or output. */
export function spansOf({ started, ended }: RunView, events: readonly RunEvent[], service: string): ReadableSpan[] {
  const spans: ReadableSpan[] = [];
  const nothing = async (): Promise<void> => undefined;
  const tracer = new BasicTracerProvider({
    resource: resourceFromAttributes({ "service.name": service }),
    sampler: new AlwaysOnSampler(),
    spanProcessors: [{ onStart: nothing, onEnd: (span) => spans.push(span), forceFlush: nothing, shutdown: nothing }],
  }).getTracer("burnish");

  const from = events.findLastIndex(({ type }) => type === "started" || type === "resumed");
  const first = events[from];
  const begun = Date.parse(first && "at" in first ? first.at : started.at);
  const before = events.slice(0, from).findLast((event) => "elapsedMs" in event)?.elapsedMs ?? 0;
  const dateAt = (elapsedMs: number): Date => new Date(begun + Math.max(0, elapsedMs - before));
  const root = tracer.startSpan(`burnish ${started.job}`, {
    startTime: dateAt(before),
    attributes: {
      "burnish.run": started.run,
      "burnish.suite": started.suite,
      "burnish.status": ended?.status,
      "burnish.verdict": ended?.verdict,
      "burnish.score": ended?.test?.after ?? ended?.score ?? undefined,
    },
  });

  let now = before;
  for (const event of events.slice(from)) {
    if (event.type === "call") now = event.elapsedMs;
    if (event.type !== "call-failed" && (event.type !== "call" || event.cached || started.replay)) continue;
    const call = event.type === "call" ? event : undefined;
    const model = call?.model ?? started.models[event.role];
    const provider = started.providers?.[event.role];
    const operation = event.role === "embedder" ? "embeddings" : "chat";
    const genAi = !isEvaluator(provider) && {
      "gen_ai.operation.name": operation,
      "gen_ai.provider.name": provider,
      "gen_ai.request.model": model,
      "gen_ai.usage.input_tokens": call?.reply.inputTokens,
      "gen_ai.usage.output_tokens": call?.reply.outputTokens,
      "gen_ai.usage.cache_read.input_tokens": call?.reply.cachedTokens,
      "gen_ai.usage.cache_creation.input_tokens": call?.reply.cacheWriteTokens,
      "gen_ai.response.finish_reasons": call && [
        call.reply.cutOff ? "length" : call.reply.calls ? "tool_calls" : "stop",
      ],
    };
    const attributes = { ...genAi, "burnish.role": event.role, "burnish.usd": call?.usd ?? undefined };
    const span = tracer.startSpan(
      genAi ? `${operation} ${model}` : "evaluator",
      { kind: SpanKind.CLIENT, startTime: dateAt(now - (call?.reply.ms ?? 0)), attributes },
      trace.setSpan(ROOT_CONTEXT, root),
    );
    if (event.type === "call-failed")
      span.setAttribute("error.type", event.fault).setStatus({ code: SpanStatusCode.ERROR });
    span.end(dateAt(now));
  }
  if (ended?.cause && ended.cause.by !== "user")
    root.setAttribute("error.type", ended.cause.by).setStatus({ code: SpanStatusCode.ERROR });
  root.end(dateAt(ended?.elapsedMs ?? now));
  return spans;
}
