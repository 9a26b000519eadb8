import path from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { Problem } from "../../src/base/problem";
import { unlockRun } from "../../src/runs/journal/lock";
import { readView } from "../../src/runs/journal/read";
import { journalIn } from "../../src/runs/store";
import { WorkerDied, withWorker } from "../../src/worker/client";
import { relayedFetch, serveRelay } from "../../src/worker/relay";
import { endpointThat, project, SUITE } from "../support/project";
import { sorter } from "../support/sorting-task";

const setup = {
  script: path.resolve("dist/engine/worker.mjs"),
  defaults: () => ({ model: undefined, baseUrl: undefined, trusted: true }),
};
const optimizing = (user) => ({ job: "optimize", suite: user.path(SUITE), options: { cache: false } });
const confirm = async () => true;
const allow = confirm;

test("1. a run is done by the worker, and all its HTTP passes through the host's fetch", async () => {
  const hostFetch = vi.spyOn(globalThis, "fetch");
  onTestFinished(() => hostFetch.mockRestore());
  const user = await project();
  const folder = await withWorker(setup, { allow, confirm }, ({ api }) => api.runs.start(optimizing(user)));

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
  const dying = withWorker(setup, { allow, confirm, opened }, ({ api, thread }) => {
    user.endpoint.answer = (request) =>
      request.role === "reflector" ? thread.terminate().then(() => ({ status: 500 })) : sorter(request);
    return api.runs.start(optimizing(user));
  });
  await expect(dying).rejects.toThrow(WorkerDied);

  unlockRun(folder);
  user.endpoint.answer = sorter;
  await withWorker(setup, { allow }, ({ api }) => api.runs.resume(folder));
  const { ended } = await readView(journalIn(folder));
  expect(ended).toMatchObject({ verdict: "better", usage: { calls: user.endpoint.answered } });
});

test("a problem in the worker keeps its place", async () => {
  const user = await project({ suite: { sead: 1 } });
  const error = await withWorker(setup, {}, ({ api }) => api.runs.start(optimizing(user))).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(Problem);
  expect(error.location).toEqual({ file: user.path(SUITE), line: 8 });
});

test("each call carries the settings of its moment, and a worker outlives a call that it does not have", async () => {
  const user = await project({ suite: { model: undefined } });
  let model = "first";
  await withWorker({ ...setup, defaults: () => ({ model, trusted: true }) }, {}, async ({ api }) => {
    expect((await api.compare.choices(user.path(SUITE))).model).toBe("first");
    await expect(api.compare.absent()).rejects.toThrow("no call named compare.absent");
    model = "second";
    expect((await api.compare.choices(user.path(SUITE))).model).toBe("second");
  });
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
