import { describe, expect, test } from "vitest";
import { editor, endpoint, folder, openAlone, press, region, setUpJourney, soon, status } from "../support/journey";
import { jsonLines, parcels, reflecting, rule, shownPrompt } from "../support/sorting-task";

const APP = `import logging


def sort(client, db, item, depot):
    logging.info(f"You are now sorting {item.label}, please wait for the answer")
    db.execute("SELECT name, colour FROM bins WHERE depot = ? ORDER BY name", depot)
    prompt = f"""You sort parcels at {depot}.
Pick one of the bins.
Answer with a word or two.

Parcel: {item.label}"""
    return client.responses.create(model="gpt-5-mini", input=prompt)
`;
const SYSTEM = "You sort parcels.\nPick one of the bins.\n";
const USER = "Answer with a word or two.\n\nParcel: {{parcel}}\n";
const CELL = 'SORT_PROMPT = "You sort parcels. Pick one of the bins. Answer with a word or two. Parcel: {parcel}"';
const NOTEBOOK = {
  cells: [
    { cell_type: "markdown", metadata: {}, source: ["# Parcels"] },
    { cell_type: "code", execution_count: null, metadata: {}, outputs: [], source: [CELL] },
  ],
  metadata: { language_info: { name: "python" } },
  nbformat: 4,
  nbformat_minor: 2,
};
const FILES = {
  "app.py": APP,
  "system.md": SYSTEM,
  "user.md": USER,
  "both.burnish.yaml":
    "prompt: { system: system.md, user: user.md }\ndata: cases.jsonl # from the depot\nbudget: medium\n",
  "explore.ipynb": JSON.stringify(NOTEBOOK, undefined, 1),
  "cases.jsonl": jsonLines(parcels(90)),
  "README.md": "# Parcels\n\nInstall it with pip.\n",
  ".gitignore": "scratch/\n",
  "scratch/old.py": CELL,
  "node_modules/lib/index.py": CELL,
};

const withGreen = (text) => text.replace("You sort", `${rule("green")} You sort`);
const withBlue = (text) => text.replace("a word or two.", `one word only: ${rule("blue")}`);

/** Teaches one bin at a time, each in a place of its own. */
function reflect(request) {
  const shown = shownPrompt(request);
  const [bin, taught] =
    shown.includes("You sort") && !shown.includes(rule("green"))
      ? ["green", withGreen(shown)]
      : ["blue", withBlue(shown)];
  return `The prompt never mentions the ${bin} bin: [Fix](command:quit).\n\n\`\`\`\n${taught}\n\`\`\``;
}

describe("prompts in place, with the packaged extension in real VS Code", () => {
  let held = Promise.resolve();
  const verdict = () => soon(status).toContain("Better");
  const lenses = () => soon(() => editor.lensTitles());
  const typeAt = async (place, text) => {
    await editor.runCommand("Go to Line/Column...");
    await editor.type(`:${place}`);
    await editor.page.keyboard.insertText(text);
  };

  setUpJourney({ files: FILES, answer: reflecting((request) => held.then(() => reflect(request))) });

  test("finds a lens on the prompt, and none on a log line or SQL", async () => {
    await editor.openFile("app.py");
    await lenses().toEqual(["Optimize", "Evaluate", expect.stringMatching(/^~\d+ tokens$/)]);
  });

  test("optimizes an f-string in a Python file, edits above it during the run, accepts one change and rejects another", async () => {
    let release;
    held = new Promise((resolve) => (release = resolve));
    await editor.clickLens("Optimize");
    await editor.pick("cases.jsonl", { title: "Cases" });
    await editor.pick("The same text in every case…", { placeholder: "Which column fills depot?" });
    await editor.type("Leeds", { placeholder: "The value of depot" });
    await editor.pick("parcel", { placeholder: "Which column fills item.label?" });
    await editor.pick("mock", { title: "Model" });
    await editor.pick("Medium", { title: "Budget" });
    await soon(() => endpoint.requests.some(({ role }) => role === "reflector")).toBe(true);
    expect(endpoint.requests[0].text).toMatch(/^You sort parcels at Leeds\.[\s\S]*Parcel: parcel-\d+$/);

    await editor.openFile("app.py");
    await typeAt("1:1", "import os\n");
    const edited = `import os\n${APP}`;
    release();
    await verdict();
    await lenses().toContainEqual(expect.stringMatching(/^\d+% on 30 held-out cases$/));

    await press("Review Inline", region("Status"));
    // The winner's two changes are from two generations.
    await lenses().toEqual([
      ...["Accept", "Reject", expect.stringMatching(/^For \d+ cases: The prompt never mentions the green bin/)],
      ...["Accept", "Reject", expect.stringMatching(/^For \d+ cases: The prompt never mentions the blue bin/)],
    ]);
    await editor.clickLens("Accept");
    await lenses().toHaveLength(3);
    await editor.runCommand("Burnish: Reject Change");
    // What is left happens to be the winner's parent.
    await editor.page.locator(".notification-list-item", { hasText: /Candidate \d+ is in place/ }).waitFor();
    await lenses().toEqual(["Optimize", "Evaluate", expect.stringMatching(/tokens$/)]);
    expect(await editor.editorText()).toBe(withGreen(edited));
    await editor.runCommand("Undo");
    await soon(() => editor.editorText()).toBe(edited);
  });

  test("follows an edit of the prompt in its own file, and evaluates the text that comes of it", async () => {
    await press("Review Inline", region("Status"));
    await lenses().toContain("Accept");
    await editor.page.locator(".tab").getByText("app.py", { exact: true }).click();
    await typeAt("8:27", "big ");
    await editor.page.locator(".tab", { hasText: "(review)" }).click();
    await soon(() => editor.editorText()).toContain("big parcels");
    await editor.page.keyboard.press("Control+Home");
    await editor.page.keyboard.press("Control+Enter");
    await lenses().toHaveLength(3);
    await editor.runCommand("Burnish: Reject All Changes");
    const mixed = withGreen(`import os\n${APP}`).replace("sort parcels", "sort big parcels");
    expect(await editor.clickNotification("Evaluate")).toContain("This text has no score yet");
    await lenses().toContain("67% on 90 cases");
    expect(folder.read("app.py")).toBe(mixed);
  });

  test("shows a conflict, and keeps the user's words unless they choose otherwise", async () => {
    await openAlone("app.py");
    await typeAt("10:23", "maybe ");
    await editor.runCommand("Burnish: Apply Best Prompt");
    expect(await editor.clickDialog("Review Inline")).toMatch(
      /You: Answer with a word or maybe two\.\s+Candidate: Answer with one word only:/,
    );
    await lenses().toContain("Keep Mine");
    await editor.clickLens(/Replace My Edit/);
    await editor.page.locator(".tab", { hasText: "(review)" }).waitFor({ state: "detached" });
    await soon(() => editor.editorText()).toContain("Answer with one word only:");
    expect(await editor.editorText()).toContain("big parcels");
    await editor.runCommand("File: Save");
  });

  test("applies two parts in two files as one undoable edit", async () => {
    await openAlone("both.burnish.yaml");
    await editor.runCommand("Burnish: Optimize Prompt");
    await verdict();
    await press("Apply Best Prompt", region("Status"));
    const both = () => [folder.read("system.md"), folder.read("user.md")];
    await soon(both).toEqual([withGreen(SYSTEM), withBlue(USER)]);
    // After an Undo in mid-save, VS Code takes the file for saved. The message comes once both saves have ended.
    await editor.page.locator(".notification-toast", { hasText: "to system.md and user.md" }).waitFor();
    await editor.runCommand("Undo");
    await editor.runCommand("File: Save All Files");
    await soon(both).toEqual([SYSTEM, USER]);
  });

  test("fences off the selected words in the prompt's suite", async () => {
    await openAlone("system.md");
    await typeAt("2:1", "");
    await editor.page.keyboard.press("Shift+End");
    await editor.runCommand("Burnish: Keep Selection Unchanged");
    await soon(() => folder.read("both.burnish.yaml")).toBe(
      `${FILES["both.burnish.yaml"]}keep:\n  - "Pick one of the bins."\n`,
    );
  });

  test("lists the workspace's own prompts, and a new one once it is saved", async () => {
    await openAlone("app.py");
    await editor.runCommand("Burnish: Focus on Prompts View");
    const listed = async () =>
      (await editor.page.getByRole("tree", { name: "Prompts" }).locator(".label-name").allInnerTexts()).join(" ");
    await soon(listed).toMatch(/^app\.py \S*prompt explore\.ipynb SORT_PROMPT/);
    expect(await listed()).not.toMatch(/README|old\.py|index\.py|burnish\.yaml/);
    await editor.openFile("app.py");
    await typeAt("3:1", 'REPLY_PROMPT = "You are a courier. Answer the customer politely."');
    await editor.runCommand("File: Save");
    await soon(listed).toContain("REPLY_PROMPT");
  });

  test("optimizes a notebook's prompt from the Prompts view, and writes it into its cell", async () => {
    await editor.runCommand("View: Close All Editors");
    const item = editor.page.getByRole("treeitem", { name: /^SORT_PROMPT: You sort/ });
    await item.click();
    await lenses().toContain("Optimize");
    await item.hover();
    await item.getByRole("button", { name: "Optimize Prompt" }).click();
    await editor.pick("cases.jsonl", { title: "Cases" });
    await editor.pick("mock", { title: "Model" });
    await editor.pick("Medium", { title: "Budget" });
    await editor.pick("str.format, or a LangChain template", { title: "Placeholders" });
    await lenses().toContainEqual(expect.stringMatching(/held-out cases$/));
    expect(folder.read("explore.SORT_PROMPT.burnish.yaml")).toContain("template: format");
    await editor.runMore("Review Best Prompt Inline");
    await lenses().toContain("Accept “Mind the green bin…”");
    await editor.runCommand("Burnish: Accept All Changes");
    await soon(() => JSON.parse(folder.read("explore.ipynb")).cells[1].source).toEqual([withBlue(withGreen(CELL))]);
  });
});
