import { join } from "node:path";
import { beforeEach, expect, onTestFinished, test } from "vitest";
import { grammarSchema } from "../../../src/providers/local/grammar";
import { shareModel } from "../../../src/providers/local/shared-model";
import type { Provider, Reply } from "../../../src/providers/provider";
import { freshState, state } from "./fake-runtime";

beforeEach(() => {
  Object.assign(state, freshState());
});

function open(): Provider {
  const provider = shareModel({ runtime: join(__dirname, "fake-runtime.ts"), model: "tiny.gguf" });
  onTestFinished(() => provider.close?.());
  return provider;
}

function ask(
  provider: Provider,
  content: string,
  maxTokens?: number,
  signal = new AbortController().signal,
): Promise<Reply> {
  return provider.complete({ messages: [{ role: "user", content }], temperature: 0.7, maxTokens }, signal);
}

test("the model reads its own template's text and nothing else", async () => {
  const reply = await ask(open(), "{{ 1 }}");
  expect(state.read).toEqual(["[user]{{ 1 }}>"]);
  expect(reply).toEqual({ text: "Paris", cutOff: false, inputTokens: 14, outputTokens: 6 });
});

test("a call reads only what differs from the last, and draws a fresh sample", async () => {
  const provider = open();
  const rules = "r".repeat(200);
  await Promise.all(["France", "Peru", "Peru"].map((country) => ask(provider, rules + country)));
  expect(state.read).toEqual([`[user]${rules}France>`, "Peru>", ">"]);
  expect(new Set(state.seeds).size).toBe(3);
});

test("a reply is cut off by maxTokens or by the context's end, and a longer request is refused", async () => {
  const provider = open();
  expect(await ask(provider, "Hi", 3)).toMatchObject({ text: "Par", cutOff: true, outputTokens: 3 });
  expect(await ask(provider, "x".repeat(290))).toMatchObject({ text: "Pa", cutOff: true });
  await expect(ask(provider, "x".repeat(292))).rejects.toMatchObject({ fault: "too-long" });
});

test("roles share one model, loaded by the first call and freed by the last close", async () => {
  const [task, reflector] = [open(), open()];
  expect(state.loads).toBe(0);
  await Promise.all([ask(task, "Hi"), ask(reflector, "Hi")]);
  await task.close?.();
  await task.close?.();
  expect(state).toMatchObject({ loads: 1, frees: 0 });
  await reflector.close?.();
  expect(state).toMatchObject({ loads: 1, frees: 1 });
});

test("an abort stops a reply midway, and the next call works", async () => {
  const provider = open();
  const cancel = new AbortController();
  state.onToken = () => cancel.abort();
  await expect(ask(provider, "Hi", undefined, cancel.signal)).rejects.toMatchObject({ name: "AbortError" });
  expect((await ask(provider, "Hi")).text).toBe("Paris");
});

test("a model with no chat template ends the run, and is freed", async () => {
  state.template = undefined;
  await expect(ask(open(), "Hi")).rejects.toMatchObject({
    fault: "fatal",
    message: expect.stringContaining("no chat template"),
  });
  expect(state.frees).toBe(1);
});

test("a template's refusal is an error of that request", async () => {
  state.template = "{{ raise_exception('Roles must alternate') }}";
  await expect(ask(open(), "Hi")).rejects.toMatchObject({
    fault: "request",
    message: expect.stringContaining("Roles must alternate"),
  });
});

test.each([
  [">", "<think>Hm.</think>\n\nParis", "Paris"],
  ["><think>\n", "Hm.</think>Paris", "Paris"],
  ["><think>\n", "Hm, and so on", ""],
  ["><think></think>", "Paris", "Paris"],
  [">", "<|channel|>analysis<|message|>Hm.<|end|><|start|>assistant<|channel|>final<|message|>Paris", "Paris"],
  [">", " Close it with </think>.", " Close it with </think>."],
])("after the prompt %j, the answer in %j is %j", async (template, reply, answer) => {
  Object.assign(state, { template, reply });
  expect((await ask(open(), "Hi")).text).toBe(answer);
});

test("a response format holds that one call to its schema, skips reasoning, and ends with the value", async () => {
  state.template = "{{ messages[0].content }}<think>";
  state.reply = `{"a": "}"}${"\n".repeat(50)}`;
  const provider = open();
  const format = { name: "A", schema: { type: "object" } };
  const request = { messages: [{ role: "user" as const, content: "Hi" }], temperature: 0, maxTokens: 20, format };
  expect(await provider.complete(request, new AbortController().signal)).toMatchObject({
    text: '{"a": "}"}',
    cutOff: false,
  });
  await ask(provider, "Bye");
  expect(state.read[0]).toBe("Hi<think></think>");
  expect(state.schemas).toEqual([grammarSchema(format.schema), undefined]);
});
