import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import {
  editor,
  endpoint,
  folder,
  mockSettings,
  openAlone,
  press,
  region,
  setUpJourney,
  soon,
  status,
  textOf,
} from "../support/journey";
import {
  fence,
  jsonLines,
  PROMPT,
  parcels,
  reflecting,
  rule,
  shownPrompt,
  sort,
  sorter,
} from "../support/sorting-task";

const SUITE = "prompt: sort.md\ndata: cases.jsonl\nmaxExamples: 0\nbudget: { calls: 200 }\n";
const GREEN = `${rule("green")} ${PROMPT}`;
const FILES = {
  "sort.md": PROMPT,
  "sort-v2.md": `${rule("blue")} ${GREEN}`,
  "sort.burnish.yaml": SUITE,
  "cases.jsonl": jsonLines(parcels(60)),
  "openapi.yaml": "openapi: 3.1.0\npaths: {}\n",
  "a.feedback.jsonl": jsonLines([{ version: 1, rating: "up", reply: "red", values: {} }]),
  "addresses.csv": "street,town\nMill Lane,Leeds\n",
  "bare.md": PROMPT,
  "bare.burnish.yaml": "prompt: bare.md\n",
  "new.md": PROMPT,
};

describe("the loop of editing and evaluating", () => {
  setUpJourney({ files: FILES, prepare: () => ({ settings: mockSettings() }) });
  const cases = () => region("Cases");
  const rows = () => cases().locator("tr.case").allInnerTexts();
  const runs = () => readdirSync(folder.path(".burnish/runs")).length;
  const typeAtStart = async (text) => {
    await editor.page.keyboard.press("Control+Home");
    await editor.page.keyboard.insertText(text);
  };

  test("evaluates the suite of the data file that is open, and lists its failures with their outputs", async () => {
    await editor.openFile("cases.jsonl");
    await editor.runCommand("Burnish: Evaluate Prompt");
    await soon(status).toContain("The prompt scores 33%");
    expect(Object.keys(folder.all()).filter((name) => name.endsWith(".burnish.yaml"))).toHaveLength(2);
    expect(await rows()).toHaveLength(40);
    expect((await rows())[0]).toMatch(/^\s*2\s+0%\s+parcel-1\s+green\s+red\s+\S/);
  });

  test("searches and filters the cases, and opens one at its row", async () => {
    await cases().getByRole("searchbox").fill("parcel-5");
    await soon(rows).toHaveLength(8);
    await cases().getByRole("combobox", { name: "Expected label" }).selectOption({ label: "green" });
    await soon(rows).toHaveLength(3);
    await cases().getByRole("searchbox").fill("");
    await cases().getByText("Confusion matrix").click();
    await cases().getByRole("button", { name: "blue answered as red: 20" }).click();
    await soon(rows).toHaveLength(20);

    folder.write("cases.jsonl", jsonLines([...parcels(1, 60), ...parcels(60)]));
    await cases().getByRole("button", { name: "Open the row of case 6", exact: true }).click();
    await soon(() => editor.page.locator(".statusbar").innerText()).toContain("Ln 7,");
    folder.write("cases.jsonl", FILES["cases.jsonl"]);
    await cases().getByRole("combobox", { name: "Expected label" }).selectOption({ label: "Any label" });
  });

  test("shows what an edit changed, in the same panel", async () => {
    await editor.openFile("sort.md");
    await typeAtStart(`${rule("green")} `);
    await press("Evaluate Again");
    await soon(status).toMatch(/Better than the last evaluation: 33% → 67% on 60 cases .*20 fixed and 0 broken/);
    expect(await textOf("Since the last evaluation")).toContain(rule("green"));
    await cases().getByText("Fixed 20").click();
    expect((await rows())[0]).toMatch(/0% → 100%[\s\S]*was:\s+red/);
    expect(await editor.page.locator(".tab", { hasText: "Burnish:" }).count()).toBe(1);
  });

  test("compares two runs in the order of time, from the older one", async () => {
    await editor.runCommand("View: Close All Editors");
    await editor.runMore("Share Run…");
    await editor.type("33%", { submit: true });
    await editor.pick("Compare with another run…");
    await editor.type("67%", { title: "Compare with which run?", submit: true });
    await soon(() => editor.webview().locator("body").innerText()).toMatch(/Better[\s\S]*33% → 67%/);
  });

  test("compares with another file, and shares the best cell, or the one that is picked", async () => {
    await openAlone("sort.md");
    await editor.runCommand("Burnish: Compare Prompts and Models…");
    expect(await editor.pickLabels({ title: "Compare prompts" })).toEqual(
      expect.arrayContaining(["sort-v2.md", expect.stringMatching(/^As it was in run/)]),
    );
    await editor.page.locator(".quick-input-list .monaco-list-row", { hasText: "sort-v2.md" }).click();
    await editor.page.getByRole("button", { name: "OK" }).click();
    await editor.pickLabels({ title: "Compare models" });
    await editor.page.getByRole("button", { name: "OK" }).click();
    await soon(status).toContain("Compared");
    const shared = async () => {
      await press("Share…");
      await editor.type("Text", { title: "Share", submit: true });
      await editor.page.locator(".tab.active", { hasText: "Untitled" }).click();
      const text = await editor.editorText();
      await editor.runCommand("View: Revert and Close Editor");
      return text;
    };
    expect(await shared()).toBe(FILES["sort-v2.md"]);
    await editor.webview().locator("button.cell").first().click();
    expect(await shared()).toBe(GREEN);
  });

  test("gives the cause of a score of 0%, and a button that leads on", async () => {
    endpoint.answer = (request) => `It goes in the ${sort(request)} bin, or the green or blue one`;
    folder.write("sort.burnish.yaml", `${SUITE}checks: [equals]\nmodel: { temperature: 0.1 }\n`);
    await openAlone("sort.burnish.yaml");
    await editor.runCommand("Burnish: Evaluate Prompt");
    await soon(status).toMatch(/scores 0%[\s\S]*60 of 60 failing outputs hold the right answer in another form/);
    folder.write("sort.burnish.yaml", SUITE);
    await press("Edit the Suite");
    await editor.page.locator(".editor-group-container.active .tab.active", { hasText: "sort.burnish.yaml" }).waitFor();
  });

  test("shows the live run in place of paying for a second, and leads on from an unchanged prompt", async () => {
    let release;
    const held = new Promise((resolve) => (release = resolve));
    endpoint.answer = reflecting((request) =>
      held.then(() => fence(`Take care (${request.text.length}). ${shownPrompt(request)}`)),
    );
    const before = runs();
    await openAlone("sort.md");
    await editor.clickLens("Optimize");
    await soon(status).toMatch(/known failures\. mock-reflector is working on changes/);
    await editor.clickLens("Optimize");
    await editor.page.locator(".notification-toast", { hasText: "is under way already" }).waitFor();
    release();
    await soon(status).toMatch(/Unchanged[\s\S]*None of \d+ candidates[\s\S]*Edit the Suite/);
    expect(runs()).toBe(before + 1);
  });

  test("names the newer run whose text an Apply would replace", async () => {
    endpoint.answer = sorter;
    await editor.runCommand("Notifications: Clear All Notifications");
    await editor.runMore("Optimize Further from a Run");
    await soon(status).toContain("Review Inline");
    await press("Apply Best Prompt");
    await soon(() => folder.read("sort.md")).toBe(`${rule("blue")} ${GREEN}`);
    await editor.page.locator(".tab", { hasText: "Burnish:" }).nth(-2).click();
    await soon(status).toContain("Unchanged");
    await press("Restore #0");
    expect(await editor.clickDialog("Replace")).toMatch(/now has the changes of run \d{8}-/);
    await soon(() => folder.read("sort.md")).toBe(GREEN);
  });

  test("offers the likely data file first to a suite with no cases", async () => {
    await openAlone("bare.burnish.yaml");
    await editor.runCommand("Burnish: Evaluate Prompt");
    const labels = await editor.pickLabels({ title: "Cases" });
    expect(labels.filter((label) => label.includes("."))).toEqual(["cases.jsonl", "addresses.csv"]);
    await editor.pick("cases.jsonl");
    await soon(status).toContain("The prompt scores 33%");
    expect(folder.read("bare.burnish.yaml")).toContain("data: cases.jsonl");
  });

  test("asks for the price that a budget in dollars needs", async () => {
    await openAlone("new.md");
    await editor.runCommand("Burnish: Optimize Prompt");
    await editor.pick("cases.jsonl", { title: "Cases" });
    await editor.pick("mock", { title: "Model" });
    await editor.pick("An amount in dollars…", { title: "Budget" });
    await editor.type("2");
    await editor.type("0.5, 1.5", { placeholder: "0.25, 2" });
    await soon(() => folder.read("new.burnish.yaml")).toMatch(/input: 0.5[\s\S]*output: 1.5[\s\S]*usd: 2/);
  });
});
