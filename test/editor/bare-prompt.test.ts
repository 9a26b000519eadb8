import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { drafter } from "../support/drafting";
import { streamChunk } from "../support/endpoint";
import {
  editor,
  endpoint,
  folder,
  lastRun,
  mockSettings,
  openAlone,
  press,
  setUpJourney,
  soon,
  status,
  textOf,
} from "../support/journey";
import { jsonLines, PROMPT, sorter } from "../support/sorting-task";

/** It records until it is interrupted, as a real one does. */
const RECORDER = `process.on("SIGINT", () => { require("fs").writeFileSync(process.argv[2], "RIFF".repeat(20)); process.exit(); });
require("fs").writeFileSync(__filename + ".on", ""); setInterval(() => {}, 1000);`;
const SHOP = `SYSTEM_PROMPT = "You are the assistant of a tea shop."

@tool
def lookUp(tea: str):
    """Looks up a tea."""

@tool
def trackOrder(order: str):
    """Looks up an order."""
`;
const REVIEW = {
  findings: [{ line: 1, aspect: "clarity", message: "Nice is vague.", replacement: "Answer in one line." }],
  scores: { clarity: 2, completeness: 3, edge_cases: 1, consistency: 5, actionability: 4, verifiability: 3 },
};

describe("a prompt with no cases, with the packaged extension in real VS Code", () => {
  let release;
  const page = () => editor.webview();
  const rowsOf = (file) => folder.read(file).trim().split("\n").map(JSON.parse);
  const say = async (message) => {
    await page().getByLabel("Message").fill(message);
    await press("Send");
  };

  function otherwise(request) {
    if (request.role === "judge" && request.text.includes("Be nice.")) return JSON.stringify(REVIEW);
    if (request.tools) return { calls: [["lookUp", { tea: "assam" }]] };
    if (request.role === "judge") return JSON.stringify({ pass: true, r1: "yes", r2: "yes", r3: "no", r4: "yes" });
    if (!request.text.includes("slowly")) return /parcel-/.test(request.text) ? sorter(request) : "red";
    return async (response) => {
      response.writeHead(200, { "content-type": "text/event-stream" }).write(streamChunk("<b>First</b> half, "));
      await new Promise((resolve) => {
        release = resolve;
      });
      response.end(streamChunk("second half", "stop"));
    };
  }

  setUpJourney({
    files: { "sort.md": PROMPT, "help.prompt.txt": "Be nice.\nUse plain words.\n", "recorder.cjs": RECORDER },
    answer: drafter({ otherwise }),
    prepare() {
      endpoint.transcript = "Say sorry first";
      const settings = mockSettings({
        "burnish.confirmBeforeRun": true,
        "burnish.profiles": { mine: { name: "mock", baseUrl: endpoint.url.replace("127.0.0.1", "localhost") } },
        "burnish.transcriber": "ears",
        "burnish.recorder": `exec "${process.execPath}" "${folder.path("recorder.cjs")}" {file}`,
      });
      return { settings };
    },
  });

  test("six interactions lead from a bare prompt to an applied winner", async () => {
    await editor.openFile("sort.md");
    await editor.clickLens("Optimize");
    await editor.pick("Draft cases with a model", { title: "Cases" });
    await editor.type("Sorts parcels into bins", { title: "Intent" });
    await editor.pick("mine", { title: "Model" });
    await soon(() => textOf("Next")).toMatch(/About \d+ calls.*Never more than \d+ calls/);
    const estimate = await textOf("Next");
    await page().locator("vscode-button", { hasText: "Optimize" }).dblclick();
    await soon(status).toMatch(/Better[\s\S]*A model wrote the cases/);
    expect(readdirSync(folder.path(".burnish/runs"))).toHaveLength(1);
    expect(estimate).toContain(`Never more than ${(await lastRun()).cap.calls} calls`);
    await press("Apply Best Prompt");
    await editor.page.locator(".notification-list-item", { hasText: "Applied candidate" }).first().waitFor();
    expect(folder.read("sort.md")).toMatch(/Mind the \w+ bin/);
    expect(rowsOf("sort.cases.jsonl")).toHaveLength(60);
  });

  test("the grid's edits go to the data file and the suite, and it drafts more", async () => {
    await editor.runMore("Generate Cases");
    const second = rowsOf("sort.cases.jsonl")[1];
    await page().getByLabel("parcel of case 3", { exact: true }).fill("Please deliver parcel-999");
    await page()
      .locator("summary", { hasText: /rules?$/ })
      .click();
    await page().getByLabel("Rules").fill("Name one bin\nNever guess");
    await page().getByLabel("Delete case 1", { exact: true }).dblclick();
    await soon(() => rowsOf("sort.cases.jsonl").slice(0, 2)).toMatchObject([
      second,
      { parcel: "Please deliver parcel-999" },
    ]);
    expect(folder.read("sort.burnish.yaml")).toContain("- Never guess");
    await press("Draft 15 More");
    await soon(() => page().locator(".sheet tbody tr").count()).toBe(74);
  });

  test("Test Robustness shows each kind, and exports the variations", async () => {
    await openAlone("sort.md");
    await editor.runMore("Test Robustness…");
    for (const title of ["Fields to vary", "Kinds of variation"]) {
      await editor.pickLabels({ title });
      await editor.page.locator(".quick-input-widget").getByRole("button", { name: "OK" }).first().click();
    }
    expect(await editor.clickDialog("Start")).not.toContain("Not varied");
    await soon(status).toContain("Varied");
    expect(await textOf("Robustness")).toMatch(/worst case[\s\S]*context\s+74\s+100%/);
    await press("Export…");
    const name = editor.page.locator(".quick-input-box input");
    await soon(() => name.inputValue()).toMatch(/variations\.csv$/);
    await name.press("Enter");
    // It takes the focus when it opens, which would close the next test's palette.
    await editor.page.locator('.monaco-editor.focused[data-uri$="variations.csv"]').waitFor();
    expect(folder.read("variations.csv")).toContain("context,an aside before");
  });

  test("the playground streams, follows unsaved edits, and has a candidate beside the prompt", async () => {
    await openAlone("sort.md");
    await editor.runCommand("Burnish: Open Playground");
    await soon(() => textOf("Prompt")).toContain("The prompt, about");
    await soon(() => page().locator("textarea:focus").count()).toBe(1);
    await say("Talk slowly");
    await soon(() => textOf("Conversation")).toMatch(/<b>First<\/b> half,\s*$/);
    release();
    await soon(() => textOf("Conversation")).toContain("second half");

    await press("New Chat");
    await say("parcel-1");
    await page().getByLabel("Thumbs up").waitFor();
    await editor.runCommand("View: Focus First Editor Group");
    await editor.page.keyboard.insertText("Unsaved. ");
    await soon(() => textOf("Composer")).toContain("The prompt has changed");
    await press("Add a Candidate…");
    await editor.pick("The winner of run", { title: "Which version" });
    await soon(() => textOf("Composer")).toContain("Remove the Candidate");
    await press("Ask Again");
    // The reply before it stays.
    await soon(() => page().getByLabel("Thumbs down").count()).toBe(3);
    expect(
      endpoint.requests
        .slice(-2)
        .map(({ text }) => text.includes("Unsaved. "))
        .sort(),
    ).toEqual([false, true]);
  });

  test("a spoken thumbs-down becomes a case in a group, and the chat outlives a reload", async () => {
    await page().getByLabel("Thumbs down").first().click();
    await press("Speak");
    await soon(() => folder.read("recorder.cjs.on")).toBe("");
    await press("Stop Recording");
    await soon(() => page().getByLabel("What should it do instead?").inputValue()).toBe("Say sorry first");
    await page().getByLabel("Group").fill("manners");
    await press("Save as a Case");
    await soon(() => textOf("Conversation")).toContain("Saved in sort.feedback.jsonl");
    expect(rowsOf("sort.feedback.jsonl")).toEqual([
      {
        version: 1,
        group: "manners",
        rating: "down",
        comment: "Say sorry first",
        reply: "green",
        values: { parcel: "parcel-1" },
      },
    ]);
    await editor.runCommand("File: Save All Files");
    await editor.reload();
    await soon(() => textOf("Prompt")).toContain("The prompt, about");
    expect(await textOf("Conversation")).toContain("Saved in sort.feedback.jsonl");
  });

  test("the audit marks a repeat as it is typed, and a model's finding has a quick fix", async () => {
    const problems = () => editor.page.locator(".markers-panel").innerText();
    await openAlone("help.prompt.txt");
    await editor.page.keyboard.press("ControlOrMeta+End");
    await editor.page.keyboard.insertText("Use plain words.");
    await editor.runMore("Audit Prompt");
    expect(await editor.clickNotification("Show Problems")).toMatch(/clarity 2, .*verifiability 3\. 1 finding/);
    await soon(problems).toMatch(/Nice is vague[\s\S]*repeats an instruction on line 2/);
    await editor.page.locator(".markers-panel .monaco-list-row", { hasText: "Nice is vague" }).dblclick();
    await editor.runCommand("Quick Fix...");
    await editor.page.locator(".action-widget", { hasText: "Change to: Answer in one line." }).waitFor();
    await editor.page.keyboard.press("Enter");
    await soon(problems).not.toContain("Nice is vague");
    expect(await editor.editorText()).toBe("Answer in one line.\nUse plain words.\nUse plain words.");
  });

  test("a tool's lens writes a suite for all the file's tools, and the panel shows a case's image and its trace", async () => {
    folder.write("shop.py", SHOP);
    folder.write("scan.png", readFileSync("examples/documents/receipts/1.png"));
    folder.write("orders.jsonl", jsonLines([{ input: "file://scan.png", expected: "trackOrder" }]));
    await editor.runCommand("File: Save All Files");
    await openAlone("shop.py");
    await editor.clickLens("Evaluate", 1);
    await editor.pick("SYSTEM_PROMPT", { title: "Which prompt" });
    await editor.pick("orders.jsonl", { title: "Cases" });
    await editor.pick("mock", { title: "Model" });
    await editor.clickDialog("Start");
    await soon(() => page().locator("tr.case").innerText()).toMatch(
      /trackOrder\s+CALLS lookUp with tea: assam\s+It should/,
    );
    await page().getByLabel("All of case 1").click();
    await soon(() => page().getByLabel("Trace").innerText()).toMatch(
      /model[\s\S]*CALLS lookUp with tea: assam[^{]*lookUp\s+tool[\s\S]*Done\./,
    );
    await soon(() =>
      page()
        .getByAltText("scan.png")
        .evaluate((image) => image.naturalWidth),
    ).toBe(200);
    expect(await textOf("Cases")).toContain('It should have called "trackOrder"');

    await editor.openFile("shop.SYSTEM_PROMPT.burnish.yaml");
    await editor.runMore("Set Up Tools, a Pipeline or a Program…");
    await editor.pick("A simulated user");
    await soon(() => editor.editorText()).toMatch(/run: false[\s\S]*\nmaxTurns: 4\n$/);
  });

  test("rules alone lead to a prompt, cases for each flavour, and results by rule", async () => {
    await editor.runCommand("File: Save All Files");
    await editor.runCommand("View: Close All Editors");
    await editor.runCommand("View: Hide Panel");
    await editor.runMore("Start from Rules…");
    await editor.pick("mock", { title: "Model" });
    await editor.clickNotification("Draft Cases");
    await soon(() => textOf("Next")).toContain("Never more than");
    expect(folder.read("assistant.system.md")).toContain("When the tone is formal:\n- Use no slang");
    await press("Optimize");
    await soon(status).toContain("Unchanged");
    expect(await textOf("Breakdown")).toMatch(/Use short, everyday words\s+\d+\s+0%[\s\S]*child\s+\d+\s+75%/);
  });
});
