import path from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { unlockRun } from "../../src/runs/lock";
import { readView } from "../../src/runs/read-journal";
import { journalIn } from "../../src/runs/store";
import { resultOf, WorkerDied, withWorker } from "../../src/worker/client";
import { relayedFetch, serveRelay } from "../../src/worker/relay";
import { endpointThat, project, SUITE } from "../support/project";
import { sorter } from "../support/sorting-task";

const script = path.resolve("dist/engine/worker.mjs");
const defaults = { model: undefined, baseUrl: undefined, trusted: true };
const optimizing = (user) => ({ kind: "start", job: "optimize", suite: user.path(SUITE), options: { cache: false } });
const confirm = async () => true;
const allow = confirm;

test("1. a run is done by the worker, and all its HTTP passes through the host's fetch", async () => {
  const hostFetch = vi.spyOn(globalThis, "fetch");
  onTestFinished(() => hostFetch.mockRestore());
  const user = await project();
  const folder = resultOf(
    await withWorker(script, { allow, confirm }, ({ api }) => api.run(optimizing(user), defaults)),
  );

  const { ended } = await readView(journalIn(folder));
  expect(ended.verdict).toBe("better");
  expect(hostFetch).toHaveBeenCalledTimes(ended.usage.calls);
});

test("1. when the worker dies, the waiting call is rejected and the run can be resumed", async () => {
  // With no examples and one call at a time, no answer is in flight while the reflector is asked.
  const user = await project({ suite: { maxExamples: 0, concurrency: 1 } });
  let folder;
  const opened = (path) => {
    folder = path;
  };
  const dying = withWorker(script, { allow, confirm, opened }, ({ api, thread }) => {
    user.endpoint.answer = (request) =>
      request.role === "reflector" ? thread.terminate().then(() => ({ status: 500 })) : sorter(request);
    return api.run(optimizing(user), defaults);
  });
  await expect(dying).rejects.toThrow(WorkerDied);

  unlockRun(folder);
  user.endpoint.answer = sorter;
  await withWorker(script, { allow }, ({ api }) => api.run({ kind: "resume", folder }, defaults));
  const { ended } = await readView(journalIn(folder));
  expect(ended).toMatchObject({ verdict: "better", usage: { calls: user.endpoint.answered } });
});

test("a problem in the worker keeps its place", async () => {
  const user = await project({ suite: { sead: 1 } });
  const done = await withWorker(script, {}, ({ api }) => api.run(optimizing(user), defaults));
  expect(() => resultOf(done)).toThrow(expect.objectContaining({ location: { file: user.path(SUITE), line: 8 } }));
});

test("the relay passes a long body, an unfollowed redirect, an abort and the cause of a failure", async () => {
  const relayed = relayedFetch(serveRelay(fetch));
  const endpoint = await endpointThat(() => "é".repeat(1e6));
  const post = (init = {}) => relayed(endpoint.url, { method: "POST", body: '{"messages": []}', ...init });
  expect((await (await post()).json()).choices[0].message.content).toBe("é".repeat(1e6));

  endpoint.answer = () => ({ status: 302, headers: { location: "/elsewhere" } });
  expect((await post({ redirect: "manual" })).headers.get("location")).toBe("/elsewhere");

  const stop = new AbortController();
  endpoint.answer = () => new Promise(() => stop.abort(new Error("Stopped")));
  await expect(post({ signal: stop.signal })).rejects.toThrow("Stopped");

  const gone = await endpointThat(sorter);
  await gone.close();
  await expect(relayed(gone.url)).rejects.toMatchObject({ cause: { code: "ECONNREFUSED" } });
});
