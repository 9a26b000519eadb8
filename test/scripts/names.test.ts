import { expect, test } from "vitest";
import { nameViolations } from "../../scripts/layers/names";

test.each([
  ["src/cli/print.ts", 'if (view.started.job === "vary") draw();', /print.ts:1: A job is compared/],
  ["webview/panel.tsx", '\nconst wide = "compare" !== job;', /panel.tsx:2: A job is compared/],
  ["src/providers/models/facts.ts", 'switch (source?.provider) { case "local": }', /A provider is compared/],
])("%s may not compare a name", (file, text, message) => {
  expect(nameViolations([{ file, text }])).toEqual([expect.stringMatching(message)]);
});

test("a provider's own folder may compare its name", () => {
  expect(nameViolations([{ file: "src/providers/local/adapter.ts", text: 'provider === "local";' }])).toEqual([]);
});

test("an exported type's name is used once, and a private one may repeat", () => {
  const sources = [
    { file: "src/a.ts", text: "export interface Step {}" },
    { file: "src/b.ts", text: "interface Step {}" },
    { file: "src/c.ts", text: "export type Step = number;" },
  ];
  expect(nameViolations(sources)).toEqual(["src/c.ts:1: src/a.ts exports a type Step too. Rename one."]);
});
