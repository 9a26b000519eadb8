import path from "node:path";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { stringify } from "yaml";
import { openEditor } from "../../scripts/vscode/editor";
import { startEndpoint } from "../support/endpoint";
import { keepEvidence } from "../support/evidence";
import { makeFolder } from "../support/folder";
import { jsonLines, PROMPT, parcels, rule, sorter } from "../support/sorting-task";

const SUITE = { prompt: "sort.md", data: "cases.jsonl", maxExamples: 0, budget: "medium" };
const soon = (read) => expect.poll(read, { timeout: 30_000 });

describe("steering a search, with the packaged extension in real VS Code", () => {
  let editor, endpoint, folder;
  const region = (name) => editor.webview().getByRole("region", { name });
  const press = (where, name) => region(where).locator("vscode-button", { hasText: name }).click();
  const textOf = (name) => soon(() => region(name).innerText());
  const start = async (suite, command) => {
    await editor.runCommand("View: Close All Editors");
    await editor.openFile(suite);
    await editor.runMore(command);
  };

  beforeAll(async () => {
    endpoint = await startEndpoint(sorter);
    folder = makeFolder({
      "sort.md": PROMPT,
      "cases.jsonl": jsonLines(parcels(90)),
      "steps.burnish.yaml": stringify(SUITE),
      "mix.burnish.yaml": stringify({ ...SUITE, alternatives: [{ someOf: [rule("green"), "Be polite."] }] }),
    });
    const settings = { "burnish.baseUrl": endpoint.url, "burnish.model": "mock", "burnish.confirmBeforeRun": false };
    editor = await openEditor({ workspace: folder.root, vsix: path.resolve("burnish.vsix"), settings });
  });
  afterEach(({ task }) => keepEvidence(editor, task));
  afterAll(async () => {
    await editor?.close();
    await endpoint?.close();
    folder?.remove();
  });

  test("picks a strategy, and reads what each alternative adds", async () => {
    await start("mix.burnish.yaml", "Optimize Prompt with Strategy…");
    await editor.pick("combine", { title: "Strategy" });
    await textOf("Alternatives").toMatch(/Mind the green bin\.\s+In the best\s+\+33 points[\s\S]*Be polite/i);
    await textOf("Status").toContain("33% → 67%");
  });

  test("goes on from that run, and applies a point of the Pareto front that is not the best", async () => {
    await editor.runMore("Optimize Further from a Run");
    await textOf("Status").toContain("33% → 100%");
    await region("Candidates").getByText("Tree", { exact: true }).click();
    expect(await region("Candidates").locator(".marker.strong").count()).toBe(3);

    await region("Candidates").getByText("Tokens", { exact: true }).click();
    await region("Candidates")
      .getByRole("button", { name: /67%.*on the front/ })
      .press("Enter");
    await press("Selected candidate", /Apply #\d/);
    await soon(() => folder.read("sort.md")).toBe(`Sort the parcel.\n\n${rule("green")}\n\nParcel: {{parcel}}\n`);

    await region("Candidates").getByRole("button", { name: /^#0/ }).click();
    await press("Selected candidate", "Restore #0");
    await soon(() => folder.read("sort.md")).toBe(PROMPT);
  });

  test("goes step by step: an edit that loses a variable comes back, and the mended one is scored", async () => {
    const mine = `${rule("green")} ${rule("blue")} Mine: {{parcel}}\n`;
    await start("steps.burnish.yaml", "Optimize Prompt Step by Step");
    await press("Proposed change", "Edit");
    await region("Proposed change").getByRole("textbox").fill("No variable.");
    await press("Proposed change", "Approve");
    await textOf("Proposed change").toMatch(/Your edit cannot be used.*\{\{parcel\}\}/);
    await region("Proposed change").getByRole("textbox").fill(mine);
    await press("Proposed change", "Approve");

    await soon(async () => {
      await region("Proposed change")
        .locator("vscode-button", { hasText: "Reject" })
        .click({ timeout: 1000 })
        .catch(() => "The round has no other proposal.");
      return region("Status").innerText();
    }).toContain("33% → 100%");
    await press("Status", "Apply Best Prompt");
    await soon(() => folder.read("sort.md")).toBe(mine);
  });
});
