import { describe, expect, test } from "vitest";
import { phaseOf } from "../../src/reports/status";
import { bestOf } from "../../src/runs/view";
import {
  editor,
  endpoint,
  folder,
  lastRun,
  openAlone,
  press,
  region,
  setUpJourney,
  soon,
  status,
  textOf,
} from "../support/journey";
import { jsonLines, PROMPT, parcels, reflect, reflecting, roleByPlaceholder, rule } from "../support/sorting-task";

const KEY = "sk-planted-4f9a1c77";
const MARKUP = '<img src="x" class="planted">';
const SOURCE = `import os   \n\nSORT = "Sort the parcel. Parcel: {parcel}"  # keep`;
const CASES = parcels(90).map((row) => ({ ...row, parcel: `${row.parcel} ${MARKUP}` }));

describe("a new user, with the packaged extension in real VS Code", () => {
  let held = Promise.resolve();
  const panel = () => editor.webview();

  setUpJourney({
    files: { "sort.md": PROMPT, "app.py": SOURCE, "cases.jsonl": jsonLines(CASES) },
    answer: reflecting((request) => held.then(() => reflect(request))),
    // A new user picks one model, which has every role.
    roleOf: roleByPlaceholder,
    prepare() {
      endpoint.key = KEY;
      return { settings: { "files.trimTrailingWhitespace": true, "files.insertFinalNewline": true } };
    },
  });

  test("answers a few questions, and sees the cost before any call", async () => {
    await editor.openFile("sort.md");
    await editor.runCommand("Burnish: Optimize Prompt");
    await editor.pick("cases.jsonl", { title: "Cases" });
    await editor.pick("Another endpoint…", { title: "Model" });
    await editor.type(endpoint.url, { title: "Model" });
    await editor.type(KEY, { title: "API key" });
    await editor.pick("mock", { placeholder: "Models at" });
    await editor.pick("Medium", { title: "Budget" });

    await editor.page.locator(".monaco-dialog-box").waitFor();
    expect(endpoint.requests).toEqual([]);
    held = new Promise(() => {});
    const estimate = await editor.clickDialog("Start");
    await soon(() => endpoint.requests).not.toEqual([]);
    const { cap } = await lastRun();
    expect(estimate).toMatch(
      new RegExp(`About \\d+ calls, no known price, \\d+ min\\.\\s+Never more than ${cap.calls} calls`),
    );
    expect(folder.read("sort.burnish.yaml")).toContain("prompt: sort.md");
  });

  test("watches the run live, stops it, and resumes it without paying twice", async () => {
    // The reflector's replies are held, so the run comes to rest.
    await soon(() => endpoint.requests.some(({ role }) => role === "reflector")).toBe(true);
    await soon(async () => (await status()).includes(phaseOf(await lastRun()))).toBe(true);
    const { cap } = await lastRun();
    await soon(async () => {
      const [, spent, most] = /Calls\s+(\d+) of (\d+)/.exec(await textOf("Spend"));
      return { unshown: endpoint.answered - spent, most: Number(most) };
    }).toEqual({ unshown: 0, most: cap.calls });
    await soon(() => editor.page.locator(".statusbar").innerText()).toMatch(/Burnish: sort\.md \d+% done, best \d+%/);
    await press("Stop");
    await soon(status).toContain("You stopped the run");

    held = Promise.resolve();
    await press("Resume");
    await soon(status).toMatch(/Better\s+\d+% → \d+% on 30 cases that the search never saw \(\+\d+ to \+\d+ points\)/);
    const tasks = endpoint.requests.filter(({ role }) => role === "task").map(({ text }) => text);
    expect(new Set(tasks).size).toBe(tasks.length);
  });

  test("reads the evidence: sparklines, candidates, the diff and the cases", async () => {
    const inserted = async (name) => (await region(name).locator(".diff ins").allTextContents()).join("");
    expect(await region("Scores").locator("svg.sparkline").count()).toBe(1);
    expect(await panel().locator(".candidate.dropped").count()).toBe(0);
    const best = await panel().locator(".candidate", { hasText: "Best" }).innerText();
    const run = await lastRun();
    const { move, parent, reason } = bestOf(run);
    expect(best).toMatch(new RegExp(`\\d+%[\\s\\S]*tokens · ${move} from #${parent}`));
    expect(best).toContain(reason);
    expect(await inserted("Best prompt")).toMatch(/^(Mind the \w+ bin\. ){2}$/);
    await panel().getByText("Against its parent").click();
    const rulesIn = (text) => text.split("Mind").length - 1;
    await soon(async () => rulesIn(await inserted("Selected candidate"))).toBe(
      2 - rulesIn(run.candidates.get(parent).texts.prompt),
    );

    expect(await panel().locator(".case.fixed").first().innerText()).toMatch(
      /parcel-\d+.*\s+(\w+)\s+\1\s+was:\s+red\s+Correct/,
    );
  });

  test("is shown a case's markup as text", async () => {
    expect(await panel().locator(".case td").first().innerText()).toContain(MARKUP);
    expect(await panel().locator(".planted").count()).toBe(0);
  });

  test("reviews the winner in the diff editor, applies it, and undoes it in one step", async () => {
    await press("Review Diff", region("Status"));
    await editor.page.locator(".monaco-diff-editor").waitFor();
    const winner = await editor.editorText();
    expect(winner).toContain(rule("green"));
    expect(folder.read("sort.md")).toBe(PROMPT);

    await press("Apply Best Prompt");
    await soon(() => folder.read("sort.md")).toBe(winner);
    await editor.page.locator(".monaco-diff-editor").waitFor({ state: "hidden" });
    await editor.runCommand("Undo");
    await soon(() => editor.editorText()).toBe(PROMPT);
    await editor.runCommand("File: Save");
  });

  test("finds the panel whole after a reload, and the run in the Runs view", async () => {
    await panel().locator(".candidate").first().click();
    await soon(() => textOf("Selected candidate")).toContain("Your prompt");
    await editor.reload();
    await soon(status).toContain("on 30 cases that the search never saw");
    expect(await textOf("Selected candidate")).toContain("Your prompt");

    await editor.runCommand("View: Close All Editors");
    await editor.runCommand("View: Show Burnish");
    const row = editor.page.getByRole("treeitem", { name: /sort\.md/ });
    const label = row.locator(".monaco-icon-label-container");
    expect(await label.evaluate(({ scrollWidth, clientWidth }) => scrollWidth - clientWidth), "cut off").toBe(0);
    await row.click();
    await soon(status).toContain("Better");
  });

  test("optimizes a string selected in source code, and no other byte changes, whatever the save settings", async () => {
    await openAlone("app.py");
    await editor.runCommand("Go to Line/Column...");
    await editor.type(":3:9");
    for (const _ of "Sort the parcel. Parcel: {parcel}") await editor.page.keyboard.press("Shift+ArrowRight");
    await editor.runCommand("Burnish: Optimize Prompt");
    await editor.pick("cases.jsonl", { title: "Cases" });
    await editor.pick("mock", { title: "Model" });
    await editor.pick("Medium", { title: "Budget" });
    await editor.pick("str.format", { title: "Placeholders" });
    await editor.clickDialog("Start");
    await soon(status).toContain("Better");

    await editor.runCommand("Burnish: Apply Best Prompt");
    await soon(() => folder.read("app.py").replace(/(Mind the \w+ bin\. ){2}/, "RULES ")).toBe(
      SOURCE.replace('"Sort', '"RULES Sort'),
    );
  });

  test("shares the run: a report, a comparison with the earlier run, and the prompt for LangChain", async () => {
    await press("Share…");
    await editor.pick("HTML report…", { title: "Share" });
    await editor.page
      .locator(".quick-input-widget", { hasText: "Save the report" })
      .getByRole("button", { name: "OK" })
      .click();
    await soon(() => Object.entries(folder.all()).find(([name]) => name.endsWith(".html"))?.[1]).toContain("Better");

    await press("Share…");
    await editor.pick("LangChain", { title: "Share" });
    await soon(() => editor.editorText()).toContain("Sort the parcel. Parcel: {parcel}");

    await press("Share…");
    await editor.pick("Compare with another run…", { title: "Share" });
    await editor.pick("sort.md", { title: "Compare with" });
    const preview = editor.page.locator("iframe.webview[src*=markdown]").contentFrame().frameLocator("#active-frame");
    await soon(() => preview.locator("body").innerText()).toMatch(
      /No proven difference.* on 30 cases that both runs scored/,
    );
  });

  test("finds few commands in the palette", async () => {
    await editor.openFile("sort.md");
    // A selection adds a command.
    await editor.page.keyboard.press("ArrowRight");
    await editor.page.keyboard.press("F1");
    await editor.type(">Burnish: ", { submit: false });
    const own = async () => (await editor.pickLabels()).filter((label) => /^Burnish: (?!Focus)/.test(label));
    await soon(async () => (await own()).map((label) => label.slice(9)).sort()).toEqual([
      ...["Apply Best Prompt", "Choose Model", "Compare Prompts and Models…", "Evaluate Prompt", "More…"],
      ...["Open Playground", "Optimize Prompt", "Preview Request", "Set API Key", "Try a Cheaper Model…"],
    ]);
    await editor.page.keyboard.press("Escape");
  });

  test("follows the walkthrough, which stays in view, with no model, to an applied prompt", async () => {
    const step = async (title, button) => {
      await editor.page.locator(".getting-started-step .step-title", { hasText: title }).click();
      await editor.page.locator(".getting-started-step").getByText(button).click();
    };
    await editor.runCommand("Welcome: Open Walkthrough...");
    await editor.pick("Optimize Your First Prompt");
    const asked = endpoint.requests.length;
    await step("Search for a better one", "Replay a Recorded Run");
    expect(await editor.clickDialog("Start")).toContain("(replay)");
    await soon(status).toContain("Better");
    await step("Apply the winner", "apply them all");
    await soon(() => editor.editorText()).toContain("including wrong or double charges");
    expect(endpoint.requests).toHaveLength(asked);
  });

  test("reaches the panel's buttons by keyboard alone", async () => {
    await editor.runMore("Show Run");
    await editor.pick("app.py", { title: "Which run?" });
    await soon(() => panel().locator("body").evaluate("document.hasFocus()")).toBe(true);
    const reached = [];
    while (reached.length < 10 && reached.at(-1) !== "Share…") {
      await editor.page.keyboard.press("Tab");
      reached.push(await panel().locator("body").evaluate("document.activeElement.innerText"));
    }
    expect(reached.slice(-4)).toEqual(["Review Inline", "Apply Best Prompt", "Review Diff", "Share…"]);
    await editor.page.keyboard.press("Enter");
    expect(await editor.pickLabels({ title: "Share" })).toContain("Markdown report");
    await editor.page.keyboard.press("Escape");
  });

  test("has the key sent to its endpoint, and written to no file or log", async () => {
    expect(new Set(endpoint.requests.map(({ headers }) => headers.authorization))).toEqual(new Set([`Bearer ${KEY}`]));
    const written = { ...folder.all(), ...(await editor.readLogs()) };
    expect(Object.keys(written).some((name) => name.endsWith("Burnish.log"))).toBe(true);
    expect(Object.keys(written).filter((name) => written[name].includes(KEY))).toEqual([]);
  });
});
