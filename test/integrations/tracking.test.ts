import { buffer } from "node:stream/consumers";
import { expect, test } from "vitest";
import { spansOf } from "../../src/integrations/tracking/spans";
import { readEvents } from "../../src/runs/journal/read";
import { journalIn } from "../../src/runs/store";
import { burnish } from "../support/cli";
import { serverThat } from "../support/http-server";
import { project, SUITE } from "../support/project";
import { few } from "../support/sorting-task";

async function trackerThat(status, say = () => "{}") {
  const requests = [];
  const url = await serverThat(async (incoming, outgoing) => {
    requests.push({ url: incoming.url, headers: incoming.headers, body: await buffer(incoming) });
    outgoing.writeHead(status).end(say(incoming));
  });
  return { url: new URL(url).origin, requests };
}

test("nothing is sent unless the suite asks, whatever the environment names", async () => {
  const { url, requests } = await trackerThat(200);
  const user = await project({ files: few });
  const { view } = await user.evaluate({ env: { MLFLOW_TRACKING_URI: url, OTEL_EXPORTER_OTLP_ENDPOINT: url } });
  expect([view.ended.status, requests]).toEqual(["finished", []]);
});

test("trackers that fail are warnings, which quote no secret, and the run succeeds", async () => {
  const { url } = await trackerThat(500, ({ headers }) => `No entry for ${headers.authorization}`);
  const user = await project({ files: few, suite: { tracking: { mlflow: true, wandb: true, otel: true } } });
  const env = { MLFLOW_TRACKING_URI: url, MLFLOW_TRACKING_TOKEN: "planted-token", BURNISH_PYTHON: user.path("absent") };
  const run = await burnish(user, `eval ${SUITE} --json`, env);
  expect([run.code, run.json().status]).toEqual([0, "finished"]);
  expect(run.stderr).toContain("MLflow did not get this run: it answered 500");
  expect(run.stderr).toContain("Weights & Biases did not get this run");
  expect(run.stderr).toContain("OpenTelemetry did not get this run: it has no endpoint");
  expect(run.stderr).not.toContain("planted-token");
});

test("a secret goes to the address that was set beside it, and not to one that a suite names", async () => {
  const [own, named] = [await trackerThat(200), await trackerThat(200)];
  const env = { OTEL_EXPORTER_OTLP_ENDPOINT: own.url, OTEL_EXPORTER_OTLP_HEADERS: "x-key=planted%20key" };
  const user = await project({ files: few });
  for (const otel of [true, { url: named.url }]) {
    user.configure({ tracking: { otel } });
    await user.evaluate({ env });
  }
  const sent = [own, named].flatMap(({ requests }) => requests.map(({ url, headers }) => [url, headers["x-key"]]));
  expect(sent).toEqual([
    ["/v1/traces", "planted key"],
    ["/v1/traces", undefined],
  ]);
  expect(own.requests[0].body.toString()).toContain("chat mock");
  expect(own.requests[0].body.toString()).not.toContain("parcel");
});

test("a trace has a span for each paid call, by the GenAI conventions", async () => {
  const { view, folder } = await (await project({ files: few })).evaluate();
  const spans = spansOf(view, await readEvents(journalIn(folder)), "burnish");
  const root = spans.pop();
  expect(spans.map((span) => [span.name, span.parentSpanContext.spanId])).toEqual(
    Array(6).fill(["chat mock", root.spanContext().spanId]),
  );
  expect(spans[0].attributes).toMatchObject({ "gen_ai.operation.name": "chat", "gen_ai.request.model": "mock" });
  expect(spans.reduce((sum, span) => sum + span.attributes["gen_ai.usage.input_tokens"], 0)).toBe(
    view.usage.inputTokens,
  );
});
