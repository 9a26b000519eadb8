import { expect, test } from "vitest";
import { imported, ran } from "./foreign";

const BODY = "Fill in {{name}} and {input} as they stand.\n";
const skill = (evals, files = {}) => ({
  "notes/SKILL.md": `---\nname: notes\ndescription: Writes notes.\n---\n${BODY}`,
  "notes/evals/evals.json": JSON.stringify({ skill_name: "notes", evals }, undefined, "\t"),
  ...files,
});

test("the body is the system prompt, and the expected output and each assertion are rubrics", async () => {
  const evals = [
    {
      id: 1,
      prompt: "Take a note",
      expected_output: "A note",
      assertions: ["Is dated"],
      expectations: [{ text: "Is signed" }],
    },
  ];
  const { requests, results, view, notices } = await ran(skill(evals), ({ role, text }) =>
    role === "judge" ? JSON.stringify({ pass: !text.includes("Is signed") }) : "Noted.",
  );
  expect(requests[0].messages).toEqual([
    { role: "system", content: BODY },
    { role: "user", content: "Take a note" },
  ]);
  expect(view.started.checks).toEqual(["expected output", "assertions"]);
  expect(results[0]).toMatchObject({ score: 2 / 3, checks: [1, 0.5] });
  expect(notices).toEqual([expect.stringMatching(/^SKILL.md:1: .*No tool or bundled script runs/)]);
});

test("text files of the skill follow the prompt, and every other file is named", async () => {
  const files = ["evals/a.csv", "evals/b.png", "gone.txt", "../private.txt"];
  const { rows, notices } = await imported(
    skill([{ prompt: "Sum it", expected_output: "A sum", files }], {
      "notes/evals/a.csv": "1,2\n",
      "notes/evals/b.png": "PNG\0\0\0\0data",
      "private.txt": "Not the skill's",
    }),
  );
  expect(rows[0].values.input).toBe('Sum it\n\n<file name="evals/a.csv">\n1,2\n</file>');
  expect(notices.slice(2)).toEqual([
    "evals/evals.json:9: evals/b.png is not sent: it is not a text file.",
    "evals/evals.json:10: gone.txt is not sent: there is no such file.",
    "evals/evals.json:11: ../private.txt is not sent: it is outside the skill's folder.",
  ]);
});

test("a skill without evals, or an eval without a prompt, is refused", async () => {
  await expect(imported({ "SKILL.md": BODY })).rejects.toThrow(/no evals\/evals.json beside this skill/);
  await expect(imported(skill([{ id: 1 }]))).rejects.toThrow(/evals.json:4: "prompt" is missing/);
});
