import { expect, test } from "vitest";
import { readTextFile } from "../../../src/base/files/text-file";
import { completionsAt } from "../../../src/suite/language/complete";
import { diagnose } from "../../../src/suite/language/diagnose";
import { folderWith } from "../../support/project";

function suiteWith(marked, prompt = "Sort the ticket.") {
  const folder = folderWith({ "sort.md": prompt, "cases.csv": "ticket,plan,team\nHelp,free,bug\n" });
  const sourceOf = async (file) => (await readTextFile(file)).text;
  return { file: folder.path("a.burnish.yaml"), text: marked.replace("|", ""), sourceOf, profiles: ["fast"] };
}

const HEAD = "prompt: sort.md\ndata: cases.csv\n";
const CHECKS = `checks:
  - { type: regex, value: "(a" }
  - equals
  - { type: javascript, value: "file://gone.js" }
  - { type: contains, value: "{{plna}}" }
`;

async function marked(suite) {
  const diagnostics = await diagnose(suite);
  return diagnostics.map(({ range, fix }) => [
    suite.text.slice(0, range.start).split("\n").length,
    ...(fix ? [fix] : []),
  ]);
}

test("every fault that a run would meet is marked at once", async () => {
  const suite = suiteWith(
    `${HEAD}input: tikcet\nexpected: desk_name\ntools: { file: gone.py }\nbudget: lihgt\n${CHECKS}`,
  );
  expect(await marked(suite)).toEqual([[3, "ticket"], [4], [5], [6, "light"], [8], [10], [11]]);
});

test("a prompt's variable that no column fills hides no fault of the checks", async () => {
  const suite = suiteWith(`${HEAD}expected: team\n${CHECKS}`, "Sort {{ticket}} for {{company}}.");
  expect(await marked(suite)).toEqual([[1], [5], [7], [8]]);
  expect((await diagnose(suite))[0].message).toMatch(/^sort\.md:1: The cases have no column for \{\{company\}\}/);
});

test.each([`${HEAD}input: ticket\nexpected: team\n`, "prompt: sort.md\n"])(
  "a suite that runs, or has no cases yet, has no mark",
  async (text) => {
    expect(await marked(suiteWith(text))).toEqual([]);
  },
);

test.each([
  [`${HEAD}expected: |`, ["ticket", "plan", "team"]],
  [`${HEAD}variables: { text: t| }`, ["ticket", "plan", "team"]],
  [`${HEAD}profiles: { big: { name: a } }\nreflector: |`, ["big", "fast"]],
  [`${HEAD}model:\n  name: |`, ["fast"]],
])("%s completes the user's own names", async (text, names) => {
  const offers = await completionsAt(suiteWith(text), text.indexOf("|"));
  expect(offers.filter(({ kind }) => kind === "value").map(({ label }) => label)).toEqual(names);
});
