import { appendFileSync, readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { digest } from "../../src/base/digest";
import { Cache } from "../../src/engine/gate/cache";
import { burnish } from "../support/cli";
import { folderWith, project, SUITE } from "../support/project";
import { few, jsonLines, parcels, perfect } from "../support/sorting-task";

const replyTo = (at) => ({ text: `${at} ${"é".repeat(40)}`, cutOff: false, inputTokens: 2, outputTokens: 1 });

test("it goes by content: reordered rows are free, a torn line is harmless, and another temperature is not a hit", async () => {
  const user = await project({ answer: perfect, files: few });
  await user.evaluate();
  const shards = user.path(".burnish/cache/v1");
  for (const shard of readdirSync(shards)) appendFileSync(`${shards}/${shard}`, '\nabcd {"text": "to');
  user.write("cases.jsonl", jsonLines(parcels(6).reverse()));
  expect((await user.evaluate()).view.ended).toMatchObject({ score: 1, usage: { calls: 0, cached: 6 } });

  user.configure({ model: { name: "mock", baseUrl: user.endpoint.url, temperature: 1 } });
  expect((await user.evaluate()).view.usage).toMatchObject({ calls: 6, cached: 0 });
});

test("it never passes its limit, and the oldest replies go first", () => {
  const { root } = folderWith();
  const cache = new Cache(root, 0.02);
  const keyOf = (at) => `0${at % 4}${digest(at)}`;
  for (let at = 0; at < 400; at++) {
    cache.put(keyOf(at), replyTo(at));
    if (at % 10 === 0) expect(cache.statistics().bytes).toBeLessThanOrEqual(20_000);
  }
  const later = new Cache(root);
  expect([0, 200, 350, 399].map((at) => later.get(keyOf(at)))).toEqual([
    undefined,
    undefined,
    replyTo(350),
    replyTo(399),
  ]);
});

test("two processes fill it at once, and the commands count and clear it", async () => {
  const user = await project({ answer: perfect, files: { "cases.jsonl": jsonLines(parcels(300)) } });
  const both = () =>
    Promise.all(["a", "b"].map(async (name) => (await burnish(user, `eval ${SUITE} --model ${name} --json`)).json()));
  await both();
  expect(await both()).toMatchObject(Array(2).fill({ score: 1, usage: { calls: 0, cached: 300 } }));
  expect((await burnish(user, "cache --json")).json()).toMatchObject([{ replies: 600, limitBytes: 200e6 }]);

  expect((await burnish(user, "cache clear")).stdout).toMatch(/^Cleared .*600 answers/);
  expect((await burnish(user, "cache stats --json")).json()).toMatchObject([{ replies: 0, bytes: 0 }]);
});

test("two processes that keep trimming it never get a wrong reply", async () => {
  const user = await project({ answer: perfect, files: { "cases.jsonl": jsonLines(parcels(300)) } });
  const evaluate = async () =>
    (await burnish(user, `eval ${SUITE} --json`, { BURNISH_CACHE_MEGABYTES: "0.01" })).json();
  const runs = [...(await Promise.all([evaluate(), evaluate()])), await evaluate()];
  expect(runs).toMatchObject(Array(3).fill({ status: "finished", score: 1, errors: 0 }));
  expect(new Cache(user.path(".burnish")).statistics().bytes).toBeLessThanOrEqual(10_000);
});
