import path from "node:path";
import { describe, expect, test } from "vitest";
import { readPart } from "../../src/prompts/part";
import { parsePlace } from "../../src/prompts/place";
import { render } from "../../src/prompts/templates/template";
import { conform } from "../../src/prompts/write-back/conform";
import { folderWith } from "../support/project";

const VALUES = { text: "T", "Customer Name": "N" };
const partOf = (content, declared = undefined) =>
  readPart(
    "prompt",
    { file: folderWith({ "p.md": content }).path("p.md") },
    { names: Object.keys(VALUES), answer: "label", declared },
  );

test.each([
  ["{{text}} {{ text }} {text}", "T T T"],
  ["{{Customer Name}} {customer_name}", "N N"],
  ['Like {"label": "spam", "a": {"b": 1}}: {text}', 'Like {"label": "spam", "a": {"b": 1}}: T'],
  ['Like {{"label": "spam"}}: {text}', 'Like {"label": "spam"}: T'],
  ["Reply as {answer}: {{text}}", "Reply as {answer}: T"],
  ["\\frac{a}{b}, x^{n} and ${HOME}: {text}", "\\frac{a}{b}, x^{n} and ${HOME}: T"],
  ["---\ntitle: {{nope}}\n---\n{text}", "T"],
  ["---\nA rule, not front matter.\n---\n{text}", "---\nA rule, not front matter.\n---\nT"],
])("%j is sent as %j", async (content, sent) => {
  const { text, template } = await partOf(content);
  expect(render(text, template, VALUES)).toBe(sent);
});

test.each([
  ["One\n{{txet}}", /p.md:2: The cases have no column for \{\{txet\}\}. Did you mean "text"/],
  ["---\na: 1\n---\n\n{tone}", /p.md:5: The cases have no column for \{tone\}/],
  ["{{text}} is {{label}}", /would show the model the expected answer/],
  [" \n", /The prompt is empty/],
])("%j is refused", async (content, message) => {
  await expect(partOf(content)).rejects.toThrow(message);
});

test("the suite can say which names are variables", async () => {
  const { text, template } = await partOf("{text} as {answer}", ["text"]);
  expect(render(text, template, VALUES)).toBe("T as {answer}");
});

describe("a proposal", () => {
  test.each([
    ["\nSay {{ text }}\n\n", " Tell {text} now ", "\nTell {{ text }} now\n\n"],
    ["Say {text}", "Tell {{text}} $& \\1", "Tell {text} $& \\1"],
    ['As {{"a": 1}}: {text}', 'As {"a": {"b": 1}}: {text}', 'As {{"a": {{"b": 1}}}}: {text}'],
    ['As {{"a": 1}}: {text}', 'So {{"a": 1}}: {text}', 'So {{"a": 1}}: {text}'],
  ])("for %j is mended from %j", async (original, proposed, text) => {
    expect(conform(proposed, await partOf(original))).toEqual({ text });
  });

  test.each([
    ["Say {{text}}", "Say it", "leaves out {{text}}"],
    ["Say {text}", "Say {text} in {tone}", "adds the variable {tone}"],
    ["Be brief.", "Be brief: {input}", "adds the variable {input}"],
    ["Say {{text}}", "{% if a %}{{text}}{% endif %}", "would read as code"],
    ["Be brief.", "---\na: 1\n---\nHi", "front matter"],
    [Buffer.from("Caf\xe9?", "latin1"), "Café → 茶", "windows-1252"],
  ])("for %j is refused as %j", async (original, proposed, fault) => {
    expect(conform(proposed, await partOf(original))).toEqual({ fault: expect.stringContaining(fault) });
  });
});

test("a place is split at its last #, and a drive's colon is part of the path", () => {
  expect(parsePlace("C:\\work\\a.py#PROMPT", "/suite")).toEqual({ file: "C:\\work\\a.py", name: "PROMPT" });
  expect(parsePlace("c#/p.md", "/suite")).toEqual({ file: path.resolve("/suite/c#/p.md") });
  expect(parsePlace("sub\\p.md", "/suite")).toEqual({ file: path.resolve("/suite/sub/p.md") });
});
