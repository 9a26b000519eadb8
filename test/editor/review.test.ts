import { renameSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { editor, folder, mockSettings, openAlone, press, region, setUpJourney, soon, status } from "../support/journey";
import { binOf, fence, jsonLines, parcels, parcelsIn, reflecting, rule, shownPrompt } from "../support/sorting-task";

const OBSOLETE = "Crates from the old depot are weighed first.\nThey go to the yard on Mondays.\n\n";
const BASE = `You sort parcels.\n\n${OBSOLETE}Rules:\n- Answer with a word or two.\n\nParcel: SLOT`;
const numbered = (bin) => Array.from({ length: 14 }, (_, at) => `  Note ${at} on ${bin} parcels.\n`).join("");
const GREEN = `- ${rule("green")}\n${numbered("green")}`;
const LONG = `- ${rule("blue")} ${"Look at the label twice before you decide. ".repeat(9)}The end.`;
const BLUE = `${LONG}\n${numbered("blue")}`;
const reworded = (text) => text.replace("a word or two", "one word");
const winner = (text) => reworded(text.replace(OBSOLETE, "").replace("Rules:\n", `Rules:\n${GREEN}${BLUE}`));

const SOURCES = {
  "app.py": `import os\n\n\ndef ask(parcel):\n    prompt = f"""${BASE.replace("SLOT", "{parcel}")}"""\n    return prompt\n`,
  "app.ts": `export const prompt = (parcel: string) => \`${BASE.replace("SLOT", () => "${parcel}")}\`;\n`,
  "sort.md": `${BASE.replace("SLOT", "{{parcel}}")}\n`,
};
const suiteFor = (prompt) => `prompt: ${prompt}\ndata: cases.jsonl\nmaxExamples: 0\nbudget: { calls: 200 }\n`;
const FILES = {
  ...SOURCES,
  "py.burnish.yaml": suiteFor("app.py#ask.prompt"),
  "ts.burnish.yaml": suiteFor("app.ts#prompt"),
  "md.burnish.yaml": suiteFor("sort.md"),
  "cases.jsonl": jsonLines(parcels(60)),
};

function reflect(request) {
  const failure = (bin) => {
    const cases = parcelsIn(request.text).flatMap((each) => (binOf(each) === bin ? each + 1 : []));
    return `Failure: ${bin} goes to red, see [Fix](command:quit) | cases: ${cases.slice(0, 3)} | fix: ${rule(bin)}`;
  };
  return `${failure("green")}\n${failure("blue")}\n\n${fence(winner(shownPrompt(request)))}`;
}

describe("reviewing a large winner, with auto-save on", () => {
  setUpJourney({
    files: FILES,
    answer: reflecting(reflect),
    prepare: () => ({
      settings: mockSettings({
        "files.autoSave": "afterDelay",
        "files.autoSaveDelay": 100,
        "[typescript]": { "editor.formatOnSave": true },
      }),
    }),
  });
  const key = (keys) => editor.page.keyboard.press(keys);
  const position = (text) => soon(() => editor.page.locator(".statusbar").innerText()).toContain(text);
  const onDisk = (file) => soon(() => folder.read(file));
  const reviewTab = () => editor.page.locator(".tab", { hasText: "(review)" });
  const drawn = async () =>
    (await editor.page.locator('.monaco-editor[data-uri^="burnish-review"] .view-lines').innerText()).replace(
      /\s+/g,
      " ",
    );
  const optimize = async (suite) => {
    await openAlone(suite);
    await editor.runCommand("Burnish: Optimize Prompt");
    await soon(status).toContain("Better");
  };
  const review = async () => {
    await press("Review Inline", region("Status"));
    await position("Change 1 of");
  };

  test("shows the verdict, the cost in tokens and the diff on the first screen of a 600 × 800 panel", async () => {
    await optimize("py.burnish.yaml");
    const frame = await editor.page.locator("iframe.webview:visible").boundingBox();
    expect([frame.width <= 600, frame.height <= 830]).toEqual([true, true]);
    expect(await status()).toMatch(/About \d+ tokens, \d+ more than your \d+/);
    const diff = await region("Best prompt").locator(".diff").boundingBox();
    expect(diff.y + diff.height).toBeLessThan(frame.y + 800);
    expect(await region("What the changes are for").innerText()).toMatch(/green goes to red[\s\S]*blue goes to red/);
    expect(await region("Scores").getByRole("img").count()).toBe(1);
  });

  test("reads and decides each change of a Python file by keyboard, and writes only what is accepted", async () => {
    await review();
    await position("Change 1 of 4");
    expect(await drawn()).toContain("They go to the yard on Mondays.");
    await key("Alt+F5");
    await position("Change 2 of 4");
    await key("Alt+F5");
    await position("Change 3 of 4");
    await soon(drawn).toContain("before you decide. The end.");
    await soon(() => editor.lensTitles()).toContainEqual(expect.stringMatching(/^For 3 cases: blue goes to red/));
    await editor.runCommand("Burnish: Explain Change");
    const hover = editor.page.locator(".monaco-hover:visible", { hasText: "From candidate" });
    expect(await hover.innerText()).toMatch(/blue goes to red, see \[Fix\]\(command:quit\)[\s\S]*for cases \d+, /);
    expect(await hover.locator("a").count()).toBe(0);
    await key("Escape");
    expect(folder.read("app.py")).toBe(SOURCES["app.py"]);

    await key("Control+Enter");
    const withBlue = SOURCES["app.py"].replace("Rules:\n", `Rules:\n${BLUE}`);
    await onDisk("app.py").toBe(withBlue);
    await position("Change 3 of 3");
    await key("Control+z");
    await onDisk("app.py").toBe(SOURCES["app.py"]);
    await position("Change 3 of 4");
    await key("Control+Enter");
    await position("Change 3 of 3");
    await key("Control+Shift+Backspace");
    await position("Change 1 of 2");
    expect(folder.read("app.py")).toBe(withBlue);
  });

  test("takes an edit of the added text, and refuses one of the rest", async () => {
    await key("Alt+F5");
    await position("Change 2 of 2");
    await key("End");
    await editor.page.keyboard.type(" Always.");
    await key("Control+Home");
    await editor.page.keyboard.type("#");
    await editor.page.locator(".notification-toast", { hasText: "Only added text can be edited" }).waitFor();
    await soon(drawn).not.toContain("#import");
    expect(folder.read("app.py")).not.toContain("Always.");
    await key("Shift+Alt+F5");
    await position("Change 2 of 2");
    await key("Control+Enter");
    await onDisk("app.py").toBe(
      SOURCES["app.py"].replace("Rules:\n", `Rules:\n${GREEN.replace("bin.", "bin. Always.")}${BLUE}`),
    );
  });

  test("leaves the file as it is when the review is closed, and goes on where it was", async () => {
    const before = folder.read("app.py");
    await position("Change 1 of 1");
    await editor.runCommand("View: Close Editor");
    await reviewTab().waitFor({ state: "detached" });
    await review();
    await position("Change 1 of 1");
    await editor.clickLens("Accept");
    await onDisk("app.py").toBe(before.replace(OBSOLETE, ""));
    await reviewTab().waitFor({ state: "detached" });
    await editor.page.locator('.monaco-editor.focused[data-uri$="app.py"]').waitFor();
    await key("Control+z");
    await position("Change 1 of 1");
    await onDisk("app.py").toBe(before);
    await key("Control+Shift+Backspace");
    await reviewTab().waitFor({ state: "detached" });
  });

  test("keeps what was accepted in a TypeScript file across a reload, and then takes the rest", async () => {
    await optimize("ts.burnish.yaml");
    await review();
    await editor.page.evaluate(`window.shownFiles = []; addEventListener("focusin", ({ target }) => {
      const { uri = "" } = target.closest("[data-uri]")?.dataset ?? {};
      if (uri.endsWith("app.ts")) shownFiles.push(uri);
    })`);
    await editor.page.locator(".codelens-decoration").getByRole("button", { name: "Accept" }).first().dblclick();
    await position("Change 1 of 3");
    await onDisk("app.ts").toBe(SOURCES["app.ts"].replace(OBSOLETE, ""));
    expect(await editor.page.evaluate("window.shownFiles"), "the focus left the review").toEqual([]);
    await editor.reload();
    await position("Change 1 of 3");
    expect(folder.read("app.ts")).toBe(SOURCES["app.ts"].replace(OBSOLETE, ""));
    await editor.runCommand("Burnish: Accept All Changes");
    await onDisk("app.ts").toBe(winner(SOURCES["app.ts"]));
  });

  test("shows no edit of the user's as removed in a Markdown file's diff", async () => {
    await optimize("md.burnish.yaml");
    await press("Review Diff", region("Status"));
    const modified = editor.page.locator(".editor.modified .view-lines:not(.line-delete)");
    await modified.waitFor();
    folder.write("sort.md", `Good morning.\n${SOURCES["sort.md"]}`);
    await soon(() => modified.innerText()).toMatch(/Good\smorning/);
    folder.write("sort.md", SOURCES["sort.md"]);
    await soon(() => modified.innerText()).not.toMatch(/Good\smorning/);
  });

  test("follows a rename in the Explorer in mid-review, and applies once on a double click", async () => {
    await review();
    await editor.page.getByRole("treeitem", { name: "sort.md" }).click();
    await key("F2");
    await editor.page.keyboard.type("triage");
    await key("Enter");
    await onDisk("md.burnish.yaml").toBe(suiteFor("triage.md"));
    await soon(() => reviewTab().allInnerTexts()).toEqual([expect.stringContaining("triage.md")]);
    await region("Status").locator("vscode-button", { hasText: "Apply Best Prompt" }).dblclick();
    await onDisk("triage.md").toBe(winner(SOURCES["sort.md"]));
    await editor.page.locator(".notification-toast", { hasText: "Applied candidate" }).waitFor();
    expect(await editor.page.locator(".notification-toast").allInnerTexts()).not.toContainEqual(
      expect.stringMatching(/read-only|changed just now|in place already/),
    );
  });

  test("keeps the score of a prompt that was moved and renamed elsewhere, and asks before it applies there", async () => {
    await editor.runCommand("View: Close All Editors");
    folder.write("lib/keep", "");
    renameSync(folder.path("app.ts"), folder.path("lib/router.ts"));
    const moved = SOURCES["app.ts"].replace("const prompt", "const routerPrompt");
    folder.write("lib/router.ts", moved);
    await editor.page.getByRole("treeitem", { name: "lib" }).waitFor();
    await editor.openFile("lib/router.ts");
    await editor.clickLens(/held-out cases$/);
    await press("Apply Best Prompt", region("Status"));
    expect(await editor.clickDialog("Yes")).toContain(
      "app.ts#prompt is no longer there. Is it now lib/router.ts#routerPrompt?",
    );
    await onDisk("lib/router.ts").toBe(winner(moved));
    expect(folder.read("ts.burnish.yaml")).toBe(suiteFor("lib/router.ts#routerPrompt"));
  });
});
