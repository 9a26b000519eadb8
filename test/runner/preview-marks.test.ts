import { expect, test } from "vitest";
import { spansOf } from "../../src/runner/preview/marks";

async function marked(texts, render) {
  const pieces = render(texts);
  return (await spansOf(texts, async (given) => render(given))).map((spans, at) =>
    spans.map(({ part, start, end }) => [part, pieces[at].slice(start, end)]),
  );
}

test("parts are found inside one another, filled, and each time that they are sent", async () => {
  const render = ({ outer, inner }) => [outer.replace("{rules}", inner.replace("{n}", "3")), `Again: ${inner}`];
  expect(await marked({ outer: "\nObey: {rules} Go.\n", inner: "Use {n} words." }, render)).toEqual([
    [
      ["outer", "Obey: Use 3 words. Go."],
      ["inner", "Use 3 words."],
    ],
    [["inner", "Use {n} words."]],
  ]);
});

test("marks that keep a template from trimming do not shift the spans", async () => {
  const render = ({ first, second }) => [`${first.replace("{gone}", "").trim()} | ${second}`];
  expect(await marked({ first: "{gone}\n\nKept.", second: "Last." }, render)).toEqual([
    [
      ["first", "Kept."],
      ["second", "Last."],
    ],
  ]);
});

test("a part that makes several messages is marked in each, and one that comes out empty in none", async () => {
  const render = ({ chat, unused }) => [...chat.split("|"), `End${unused.replace("{if}", "")}`];
  expect(await marked({ chat: "a|b", unused: "{if}" }, render)).toEqual([[["chat", "a"]], [["chat", "b"]], []]);
});

test("a case's value cannot pass for a mark", async () => {
  const render = ({ prompt }) => [`\uFDE0value\uFDE1 ${prompt}`];
  expect(await marked({ prompt: "Mine." }, render)).toEqual([[["prompt", "Mine."]]]);
});
