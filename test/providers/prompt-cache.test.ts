import { expect, test } from "vitest";
import { rolesOf } from "../../src/runs/view";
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
  console.log(
    "FIGURE",
    billed(cached.service),
    billed(plain.service),
    cached.task.length,
    plain.task.length,
    cached.writes,
  );
  expect([cached.view.ended.verdict, cached.task.length]).toEqual(["better", plain.task.length]);
  expect(billed(cached.service)).toBeLessThan(billed(plain.service) / 3);
  expect(cached.view.usage.usd).toBeCloseTo(billed(cached.service), 6);
  expect(cached.writes).toBe(new Set(cached.task.map(({ prefix }) => prefix)).size);
  const task = rolesOf(cached.view).find(({ role }) => role === "task");
  expect(task.savedUsd).toBeCloseTo(plain.view.usage.usd - cached.view.usage.usd, 6);
  expect(describeRole(task)).toMatch(/cached.*\(prompt caching saved \$\d/);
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

test("a judge's long rubric is cached too", async () => {
  const answer = (request) => (request.role === "judge" ? '{"reason": "Fine.", "pass": true}' : perfect(request));
  const suite = { checks: [{ type: "llm-rubric", value: lines(100, "Criterion") }] };
  const { service } = await run("evaluate", { prompt: "Parcel: {{parcel}}\n", suite, answer });
  const judged = service.requests.filter(({ role }) => role === "judge");
  expect(judged.filter(({ usage }) => usage.read > 0).length).toBeGreaterThanOrEqual(88);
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
