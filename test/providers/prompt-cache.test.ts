import { expect, test } from "vitest";
import { PromptCache } from "../../src/engine/gate/prompt-cache";
import { providerRequest } from "../../src/providers/models/chat-request";
import { openModel } from "../../src/providers/models/model";
import { resolveAlone } from "../../src/providers/settings/resolve";
import { bestOf, rolesOf } from "../../src/runs/view";
import { objectiveValue } from "../../src/runs/view/tradeoffs";
import { describeRole } from "../../src/runs/view/wording";
import { project } from "../support/project";
import { serviceThat } from "../support/services";
import { jsonLines, parcels, perfect, sorter } from "../support/sorting-task";

/** The providers' prompt caches, on a mock that caches as Anthropic documents. */

const lines = (count, what) =>
  Array.from({ length: count }, (_, at) => `${what} ${at}: wet parcels wait in the hall until they dry.\n`).join("");
/** About 5,000 tokens. */
const RULES = lines(375, "Rule");
const PRICE = { input: 3, output: 15, cachedInput: 0.3 };
const billed = ({ requests }) =>
  requests.reduce(
    (usd, { usage: { input, read, written, output } }) =>
      usd + ((input - read - written) * 3 + read * 0.3 + written * 3.75 + output * 15) / 1e6,
    0,
  );

async function run(job, { model, prompt = `${RULES}Parcel: {{parcel}}\n`, files, suite, answer = perfect } = {}) {
  const service = await serviceThat(answer);
  const user = await project({
    files: { "sort.md": prompt, ...files },
    model: { name: "claude-sonnet-4-6", api: "messages", baseUrl: service.url, price: PRICE, ...model },
    suite,
  });
  const { view } = await user[job]();
  const task = service.requests.filter(({ role }) => role === "task");
  return { view, service, task, writes: task.filter(({ usage }) => usage.written > 0).length };
}

test("a search on a 5,000-token prompt costs under a third of what it does with no cache, and says what it saved", async () => {
  const cached = await run("optimize", { answer: sorter });
  const plain = await run("optimize", { answer: sorter, model: { api: "chat" } });
  expect([cached.view.ended.verdict, cached.task.length]).toEqual(["better", plain.task.length]);
  expect(billed(cached.service)).toBeLessThan(billed(plain.service) / 3);
  expect(cached.view.usage.usd).toBeCloseTo(billed(cached.service), 6);
  expect(cached.writes).toBe(new Set(cached.task.map(({ prefix }) => prefix)).size);
  const task = rolesOf(cached.view).find(({ role }) => role === "task");
  expect(task.savedUsd).toBeCloseTo(plain.view.usage.usd - cached.view.usage.usd, 6);
  // An application that asks for no caching pays the whole price.
  expect(objectiveValue(cached.view, bestOf(cached.view), "usd")).toBeCloseTo(
    objectiveValue(plain.view, bestOf(plain.view), "usd"),
    8,
  );
  expect(describeRole(task)).toMatch(/cached.*\(prompt caching saved \$\d/);
});

test("a cap that is too small is judged by what a case costs once the prompt is cached", async () => {
  const { view, task } = await run("optimize", { answer: sorter, suite: { budget: { usd: 0.2 } } });
  const { cause, neededCap } = view.ended;
  expect([task.length, cause.message]).toEqual([1, expect.stringMatching(/A case costs about \$0\.001\d/)]);
  expect(neededCap.usd).toBeLessThan(0.6);
  const raised = await run("optimize", { answer: sorter, suite: { budget: neededCap } });
  expect(raised.view.ended.verdict).toBe("better");
  expect(raised.view.notices.filter((notice) => notice.includes("held out")).length).toBeLessThan(2);
});

test.each([
  ["one message, with the case last", { prompt: `${RULES}Parcel: {{parcel}}\nAnswer.\n` }, RULES],
  ["a system prompt", { prompt: RULES, suite: { input: "parcel" } }, RULES],
  [
    "a value that every case shares",
    { prompt: "{{rules}}Parcel: {{parcel}}\n", suite: { values: { rules: RULES } } },
    RULES,
  ],
  ["one long line", { prompt: `${RULES.replaceAll("\n", " ")}{{parcel}}` }, RULES.replaceAll("\n", " ")],
])("of %s, what the cases share is written once, and the text is unchanged", async (_, options, prefix) => {
  const { task, writes } = await run("evaluate", options);
  expect([task.length, writes, new Set(task.map((each) => each.prefix))]).toEqual([90, 1, new Set([prefix])]);
  const plain = await run("evaluate", { ...options, model: { promptCache: false } });
  expect(plain.task.map(({ text }) => text).sort()).toEqual(task.map(({ text }) => text).sort());
  expect(plain.task.filter(({ marks }) => marks > 0)).toEqual([]);
});

test.each([
  ["a short prompt", "Sort.\nParcel: {{parcel}}\n"],
  ["a prompt that starts with the case", `Parcel: {{parcel}}\n${RULES}`],
])("%s is not marked, since writing it would only cost more", async (_, prompt) => {
  expect((await run("evaluate", { prompt })).task.filter(({ marks }) => marks > 0)).toEqual([]);
});

test("a long system prompt that nothing vouches for is cached once a second request has it", async () => {
  const service = await serviceThat(perfect);
  const model = { name: "claude-sonnet-4-6", api: "messages", baseUrl: service.url };
  const spec = resolveAlone(model, {}, { env: {} }, ".");
  const opened = await openModel(spec, { context: { env: {}, fetch }, providers: new Map() });
  const cache = new PromptCache(opened);
  const send = (system, content) =>
    cache.send(
      {
        messages: [
          { role: "system", content: system },
          { role: "user", content },
        ],
      },
      async (request) => ({
        reply: await opened.provider.complete(providerRequest(opened, request), new AbortController().signal),
      }),
    );
  await Promise.all([send(`Once only.\n${RULES}`, "parcel-0"), ...[1, 2, 3].map((at) => send(RULES, `parcel-${at}`))]);
  const used = service.requests.map(({ usage }) => (usage.read ? "read" : usage.written ? "written" : "plain"));
  expect(used.sort()).toEqual(["plain", "read", "read", "written"]);
});

test.each([
  [{ name: "gpt-5.6-terra", api: "responses" }, 1],
  [{ name: "gpt-5.6-terra", api: "chat" }, 1],
  [{ name: "anthropic/claude-sonnet-4.6", provider: "openrouter", api: "chat" }, 1],
  [{ name: "gpt-5-mini", api: "responses" }, 0],
  [{ name: "gemini-3-flash", api: "gemini" }, 0],
])("%j gets %i marks", async (model, marks) => {
  const { task, service } = await run("evaluate", { model, files: { "cases.jsonl": jsonLines(parcels(3)) } });
  expect([task.map((each) => each.marks), service.refusals]).toEqual([[marks, marks, marks], []]);
});
