import { expect, test } from "vitest";
import { digest } from "../../src/base/digest";
import { foundRelated } from "../../src/cases/related";

const casesOf = (rows) => rows.map((values, id) => ({ id, values, input: values.input, expected: values.expected }));
const groupsIn = (rows) =>
  new Set(foundRelated(casesOf(rows), "input").cases.flatMap(({ related }) => related ?? [])).size;
const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const words = (at, count) => times(count, (word) => `w${digest([at, word]).slice(0, 6)}`).join(" ");

test.each(["conversation_id", "threadId", "session_id", "user_id"])("cases that share a %s are related", (column) => {
  expect(groupsIn(times(60, (at) => ({ input: words(at, 6), [column]: `id${at % 12}` })))).toBe(12);
});

test("an id that all the cases share relates none", () => {
  expect(groupsIn(times(60, (at) => ({ input: words(at, 6), user_id: "test" })))).toBe(0);
});

test("later turns are related by their history", () => {
  const rows = times(40, (at) => ({
    input: words(at, 6),
    history: times(1 + Math.floor(at / 10), (turn) => [
      { role: "user", content: words(100 + (at % 10) + 10 * turn, 8) },
      { role: "assistant", content: "Go on." },
    ]).flat(),
  }));
  expect(groupsIn(rows)).toBe(10);
});

test("rewordings of one question are related", () => {
  const frames = [(q) => q, (q) => `Please: ${q}`, (q) => `${q}, thanks!`, (q) => `Hi. ${q}?`, (q) => `${q} today`];
  expect(groupsIn(times(150, (at) => ({ input: frames[at % 5](words(Math.floor(at / 5), 8)) })))).toBe(30);
});

test("cases that share only a long template and a label are not", () => {
  const template =
    "Dear team, a customer has written to us through the contact form on our website, and said the following:";
  expect(groupsIn(times(90, (at) => ({ input: `${template} ${words(at, 3)}`, expected: "billing" })))).toBe(0);
});
