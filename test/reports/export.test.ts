import { expect, test } from "vitest";
import { exportPrompt } from "../../src/integrations/exporters";
import { bestOf } from "../../src/runs/view";
import { burnish } from "../support/cli";
import { project } from "../support/project";
import { few, PROMPT } from "../support/sorting-task";

const exported = async ({ folder }, format, candidate) => (await exportPrompt(folder, format, candidate, true)).text;

test("a winner is exported as text, Markdown and JSON, and another candidate claims no verdict", async () => {
  const user = await project();
  const run = await user.optimize();
  const { prompt } = bestOf(run.view).texts;
  expect((await burnish(user, "export last")).stdout).toBe(prompt);
  expect(await exported(run, "markdown")).toContain(`\`\`\`text\n${prompt.trimEnd()}\n\`\`\``);
  await burnish(user, "export last --format json --out out/prompt.json");
  expect(JSON.parse(user.read("out/prompt.json"))).toMatchObject({
    original: { prompt: expect.stringContaining("Sort the parcel.") },
    optimized: { prompt },
    metrics: { verdict: "better", test: run.view.ended.test },
  });
  expect(JSON.parse(await exported(run, "json", 0)).metrics).toMatchObject({ verdict: null, test: null });
});

test("LangChain gets its own variables and escaped braces, and DSPy its signature", async () => {
  const user = await project({ files: { ...few, "sort.md": `Answer as {"bin": 1}. ${PROMPT}` } });
  const run = await user.evaluate();
  const { input_variables, messages } = JSON.parse(await exported(run, "langchain")).kwargs;
  expect(input_variables).toEqual(["parcel"]);
  expect(messages.map(({ kwargs }) => kwargs.prompt.kwargs.template.trim())).toEqual([
    'Answer as {{"bin": 1}}. Sort the parcel.\n\nParcel: {parcel}',
  ]);
  expect(JSON.parse(await exported(run, "dspy"))).toMatchObject({
    signature: { instructions: 'Answer as {"bin": 1}. Sort the parcel.\n\nParcel: `parcel`' },
    metadata: { signature: "parcel -> output" },
  });
});

test("a template with logic is refused, where an export would change its meaning", async () => {
  const user = await project({
    files: { ...few, "sort.j2": "Sort {{ parcel | upper }}." },
    suite: { prompt: "sort.j2" },
  });
  await expect(exported(await user.evaluate(), "langchain")).rejects.toThrow(
    "does more than put values into text. Export it as text",
  );
});
