import { describe, expect, test } from "vitest";
import { stringify } from "yaml";
import { commitFirst } from "../support/git";
import {
  editor,
  endpoint,
  folder,
  mockSettings,
  openAlone,
  press,
  setUpJourney,
  soon,
  status,
  textOf,
} from "../support/journey";
import { fence, jsonLines, PROMPT, parcels, perfect, rule, shownPrompt, sort } from "../support/sorting-task";

const SCORE =
  'function score(candidate) { return { score: Number(candidate.includes("LIMIT")), feedback: "Add a limit." }; }';
const LABELS = Array.from({ length: 90 }, (_, at) => ({
  reply: `${at % 2 ? "Thanks" : "Go away"} ${at}`,
  polite: at % 2 ? "yes" : "no",
}));

function answer(request) {
  if (request.role === "synthesizer") return fence(SCORE);
  if (request.role === "reflector") return fence(`${shownPrompt(request)} LIMIT`);
  if (request.text.includes("Polite?"))
    return request.text.includes("LIMIT") && /reply: Go away \d+\s*LIMIT/.test(request.text) ? "no" : "yes";
  return request.model === "gpt-4o" ? perfect(request) : sort(request);
}

describe("tests, comparisons, judges and evaluators, with the packaged extension in real VS Code", () => {
  const row = (name) => editor.page.locator(".test-explorer .monaco-list-row", { hasText: name }).first();
  const states = async () => {
    const labels = await Promise.all([0, 1, 2].map((at) => row(`parcel-${at}`).getAttribute("aria-label")));
    return labels.map((label) => /Passed|Failed/.exec(label)?.[0]);
  };
  const summary = () => editor.page.locator(".test-explorer .result-summary").innerText();
  const tick = async (label, title) => {
    await editor.pickLabels({ title });
    await editor.page.locator(".quick-input-list .monaco-list-row", { hasText: label }).getByRole("checkbox").click();
    await editor.page.locator(".quick-input-widget").getByRole("button", { name: "OK" }).first().click();
  };

  setUpJourney({
    files: {
      "sort.md": PROMPT,
      "cases.jsonl": jsonLines(parcels(3)),
      "labels.jsonl": jsonLines(LABELS),
      "query.sql": "SELECT * FROM parcels\n",
      "sort.burnish.yaml": stringify({ prompt: "sort.md", data: "cases.jsonl", profiles: { large: "gpt-4o" } }),
    },
    answer,
    prepare() {
      commitFirst(folder, "sort.md");
      return { settings: mockSettings({ "git.enabled": false }) };
    },
  });

  test("the Testing view has the suite and its cases, runs them all, and shows a failure as a diff", async () => {
    await editor.page
      .locator(".activitybar")
      .getByRole("tab", { name: /Testing/ })
      .click();
    await row("sort.burnish.yaml").locator(".monaco-tl-twistie").click();
    await row("parcel-2").waitFor();
    await editor.runCommand("Test: Run All Tests");
    await soon(states).toEqual(["Passed", "Failed", "Failed"]);

    await row("parcel-1").click();
    const diff = editor.page.locator(".test-output-peek .monaco-diff-editor").first();
    await soon(() => diff.innerText()).toMatch(/green[\s\S]*red/);
  });

  test("it runs one case, and the failed ones", async () => {
    await editor.runCommand("Test: Rerun Failed Tests");
    await soon(summary).toContain("0/2");
    await row("parcel-0").hover();
    await row("parcel-0")
      .getByRole("button", { name: /^Run Test/ })
      .click();
    await soon(summary).toContain("1/1");
    expect(endpoint.requests).toHaveLength(3);
  });

  test("it follows a data file that another program writes", async () => {
    folder.write("cases.jsonl", jsonLines(parcels(4)));
    await row("parcel-3").waitFor();
    folder.write("cases.jsonl", jsonLines(parcels(3)));
    await row("parcel-3").waitFor({ state: "detached" });
  });

  test("a continuous run scores the prompt when it is saved", async () => {
    await row("sort.burnish.yaml").hover();
    await row("sort.burnish.yaml")
      .getByRole("button", { name: /Continuous Run/ })
      .click();
    await openAlone("sort.md");
    await editor.page.keyboard.insertText(`${rule("green")} `);
    await editor.runCommand("File: Save");
    await soon(states).toEqual(["Passed", "Passed", "Failed"]);
  });

  test("Compare puts the working copy and a commit against two models", async () => {
    await editor.runCommand("Burnish: Compare Prompts and Models…");
    await tick("Commit", "Compare prompts");
    await tick("large", "Compare models");
    await soon(status).toMatch(/Compared\s+2 prompts on 2 models/);
    const cells = editor.webview().locator(".cell");
    expect(await cells.locator("strong").allInnerTexts()).toEqual(["67%", "100%", "33%", "100%"]);
    expect(await cells.nth(1).innerText()).toMatch(
      /interval\s+\d+% to 100%[\s\S]*latency\s+\d+ ms[\s\S]*\$0\.0\d+[\s\S]*per dollar\s+[\d,]+/,
    );
    await cells.nth(2).click();
    await soon(() => textOf("Selected cell")).toContain("Broken 1");
  });

  test("Align a Judge writes a judge, optimizes it, and shows its agreement", async () => {
    await editor.runCommand("View: Close All Editors");
    await editor.runMore("Align a Judge…");
    await editor.pick("labels.jsonl", { title: "(1/8)" });
    await editor.pick("polite", { title: "(2/8)" });
    await editor.pick("reply", { title: "(3/8)" });
    await editor.type("Polite?", { title: "(6/8)" });
    await editor.pick("mock", { title: "(7/8)" });
    await editor.pick("Light", { title: "(8/8)" });
    await soon(status).toContain("Better");
    expect(await textOf("Agreement")).toMatch(/30 held-out cases[\s\S]*Cohen's κ\s+0\.00\s+1\.00/);
  });

  test("any file is optimized with an evaluator that is written for it, shown, and allowed", async () => {
    await openAlone("query.sql");
    await editor.runMore("Optimize with an Evaluator…");
    await editor.type("Never unbounded", { title: "(1/4)" });
    await editor.type("", { title: "(2/4)" });
    await editor.pick("mock", { title: "(3/4)" });
    await editor.pick("Light", { title: "(4/4)" });
    expect(await editor.clickNotification("Optimize")).toContain("A model wrote query.score.mjs");
    expect(await editor.clickDialog("Allow")).toContain('node "query.score.mjs"');
    await soon(status).toContain("Unproven");
    await press("Apply Best Prompt");
    await soon(() => folder.read("query.sql")).toBe("SELECT * FROM parcels LIMIT\n");
  });
});
