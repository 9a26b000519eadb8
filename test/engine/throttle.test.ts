import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Throttle } from "../../src/engine/gate/traffic/throttle";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

/** Queues requests, and notes the second at which each goes out. */
function queue(limits, count, tokens = 1) {
  const throttle = new Throttle({ concurrency: 16, requestsPerMinute: Infinity, tokensPerMinute: Infinity, ...limits });
  const [out, zero, stop] = [[], performance.now(), new AbortController()];
  const add = (more) =>
    Array.from({ length: more }, () =>
      throttle.enter(tokens, stop.signal).then((turn) => out.push({ ...turn, at: (performance.now() - zero) / 1000 })),
    );
  const entered = add(count);
  return { out, add, stop, entered, times: () => out.map(({ at }) => at) };
}
const pass = (seconds) => vi.advanceTimersByTimeAsync(seconds * 1000);

test("requests a minute are evenly spaced", async () => {
  const { times } = queue({ requestsPerMinute: 30 }, 4);
  await pass(60);
  expect(times()).toEqual([0, 2, 4, 6]);
});

test("tokens a minute hold, by what answers really took", async () => {
  const { out, times } = queue({ tokensPerMinute: 1000 }, 5, 400);
  await pass(1);
  out[0].answered(100);
  out[0].leave();
  await pass(200);
  expect(times()).toEqual([0, 0, 1, 60, 61]);
});

test("a request over the whole limit goes out alone", async () => {
  const { times } = queue({ tokensPerMinute: 100 }, 2, 400);
  await pass(200);
  expect(times()).toEqual([0, 60]);
});

test("refusals that come together halve the width once and hold everyone back, and answers widen it again", async () => {
  const { out, times } = queue({ concurrency: 8 }, 40);
  await pass(0);
  for (const turn of out.splice(0)) {
    turn.refused(3000);
    turn.leave();
  }
  await pass(10);
  expect(times()).toEqual([3, 3, 3, 3]);
  for (const turn of out.splice(0)) {
    turn.answered(1);
    turn.leave();
  }
  await pass(0);
  expect(out).toHaveLength(5);
});

test("no more goes out than the headers say is left, until the reset", async () => {
  const { out, add, times } = queue({}, 1);
  await pass(0);
  out[0].heard({ requests: { left: 2, resetMs: 5000 } });
  add(4);
  await pass(10);
  expect(times()).toEqual([0, 0, 0, 5, 5]);
});

test("Stop ends the wait, and leaves no timer", async () => {
  const { stop, entered } = queue({ requestsPerMinute: 1 }, 2);
  stop.abort("stopped");
  await expect(entered[1]).rejects.toBe("stopped");
  expect(vi.getTimerCount()).toBe(0);
});
