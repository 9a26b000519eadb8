import { describe, expect, test } from "vitest";
import {
  editor,
  endpoint,
  folder,
  mockSettings,
  press,
  region,
  setUpJourney,
  soon,
  status,
  textOf,
} from "../support/journey";
import { perfect, rule, sorter } from "../support/sorting-task";

const APP = `const SYSTEM_PROMPT = "You sort parcels. Pick one of the bins. Answer with a word or two.";

(async () => {
  for (let number = 0; number < 90; number++) {
    const messages = [
      { role: "system", content: [SYSTEM_PROMPT, "Today is day " + (number % 2)].join("\\n") },
      { role: "user", content: "parcel-" + number },
    ];
    const body = JSON.stringify({ model: "mock", seed: 4, messages });
    await (await fetch(process.env.OPENAI_BASE_URL + "/chat/completions", { method: "POST", body })).text();
  }
})();
`;

/** The teacher answers once `goOn` is called. */
const teacher = {};
teacher.promise = new Promise((resolve) => {
  teacher.goOn = resolve;
});

describe("recorded calls, with the packaged extension in real VS Code", () => {
  setUpJourney({
    files: { "app.js": APP },
    // The reflector teaches too.
    answer: (request) =>
      request.text.includes("right answer of a test") ? teacher.promise.then(() => perfect(request)) : sorter(request),
    prepare: () => {
      folder.write(".env", `OPENAI_BASE_URL=${endpoint.url}\n`);
      return { settings: mockSettings() };
    },
  });

  const rowsOf = () => folder.read("app.system.labelled.jsonl").trim().split("\n").map(JSON.parse);
  const checked = () =>
    rowsOf()
      .filter(({ labelled_by }) => labelled_by === "person")
      .map(({ expected }) => expected);

  test("records a program, and its prompt's lens leads to a labelled sample", async () => {
    await editor.openFile("app.js");
    await editor.runMore("Record Model Calls…");
    await editor.type(`"${process.execPath}" app.js`, { title: "Record Model Calls" });
    await editor.type("calls.jsonl", { title: "File for the Calls" });
    await editor.clickLens("Optimize on 90 recorded calls");
    expect(endpoint.requests.splice(0)).toHaveLength(90);
    await editor.pick("mock", { title: "Model" });
    await editor.webview().locator("vscode-button", { hasText: "Stop" }).waitFor();
    const rowsShown = await editor.webview().locator(".sheet").count();
    teacher.goOn();
    expect(rowsShown).toBe(0);
    await soon(() => textOf("Next")).toMatch(
      /60 cases in doubt. 90 labels not checked by a person[\s\S]*About \d+ calls/,
    );
    const first = editor.webview().locator(".sheet tbody th").first();
    expect(await first.evaluate((cell) => cell.getBoundingClientRect().top + scrollY < innerHeight - 40)).toBe(true);
  });

  test("a keystroke labels a case, and can be undone", async () => {
    await editor.webview().locator(".sheet tbody th").first().click();
    for (const key of ["Enter", "3", "3", "Control+z"]) await editor.page.keyboard.press(key);
    await soon(checked).toEqual(["green", "red"]);
    await editor.page.keyboard.press("Control+z");
    await soon(checked).toEqual(["green"]);
  });

  test("Enter takes a typed label, and Undo of a later row leaves that label whole", async () => {
    await editor.webview().getByLabel("expected of case 2", { exact: true }).selectText();
    await editor.page.keyboard.type("mauve");
    for (const key of ["Enter", "Enter", "Control+z"]) await editor.page.keyboard.press(key);
    await editor.webview().getByRole("button", { name: "4 mauve" }).waitFor();
    await soon(checked).toEqual(["mauve"]);
    await editor.page.keyboard.press("Control+z");
    await soon(checked).toEqual(["green"]);
  });

  test("what is typed in a cell is kept when the tab is closed", async () => {
    await editor.webview().getByLabel("expected of case 3", { exact: true }).fill("blue ");
    await editor.runCommand("View: Close Editor");
    await soon(checked).toEqual(["green", "blue "]);
  });

  test("optimizes on the calls, writes the winner into the source, and confirms that it is sent", async () => {
    await editor.openFile("app.js");
    await editor.clickLens("Optimize on 90 recorded calls");
    await soon(status).toMatch(/Better[\s\S]*A model gave the labels, and a person checked/);
    const sent = endpoint.requests.filter(({ role }) => role === "task");
    expect(sent.filter(({ seed, text }) => seed !== 4 || !/Today is day \d/.test(text))).toEqual([]);
    await press("Apply", region("Status"));
    await soon(() => folder.read("app.js")).toContain(rule("green"));
    await editor.clickNotification("Record Again to Confirm");
    await editor.type(`"${process.execPath}" app.js`, { title: "Record Model Calls" });
    await editor.page.locator(".notification-list-item", { hasText: "as it was measured, in 90 calls" }).waitFor();
  });
});
