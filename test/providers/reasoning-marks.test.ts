import { expect, test } from "vitest";
import { withoutReasoning } from "../../src/providers/answer";

test.each([
  "Blue? No.</think>red",
  "Blue? No. </think> red",
  "so it is red </think>\n\nred",
  'It says {"a": 1}</think>red',
  "想一想。</think>red",
  "[THINK]Blue?[/THINK]red",
  "Blue?</seed:think>red",
  "◁think▷Blue?◁/think▷red",
  "<|channel|>analysis<|message|>Blue?<|end|><|start|>assistant<|channel|>final<|message|>red",
])("the answer in %j is what follows the reasoning", (text) => {
  expect(withoutReasoning({ text })).toBe("red");
});

test.each([
  "End it with </think>.",
  "Put </think> after it",
  "The tag `</think>` ends it",
  '{"raw": "Hm.</think>Yes"}',
])("%j only mentions the mark", (text) => {
  expect(withoutReasoning({ text })).toBe(text);
});
