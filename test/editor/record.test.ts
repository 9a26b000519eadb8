import { describe, expect, test } from "vitest";
import { editor, endpoint, folder, mockSettings, press, region, setUpJourney, soon, status } from "../support/journey";
import { jsonLines, perfect, rule } from "../support/sorting-task";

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

describe("recorded calls, with the packaged extension in real VS Code", () => {
  setUpJourney({
    files: { "app.js": APP },
    prepare: () => {
      folder.write(".env", `OPENAI_BASE_URL=${endpoint.url}\n`);
      return { settings: mockSettings() };
    },
  });

  test("records a program, optimizes on its calls, and writes the winner into its source", async () => {
    await editor.openFile("app.js");
    await editor.runMore("Record Model Calls…");
    await editor.type(`"${process.execPath}" app.js`, { title: "Record Model Calls" });
    await editor.type("calls.jsonl", { title: "File for the Calls" });
    await editor.page.locator(".notification-list-item", { hasText: "The calls are in calls.jsonl" }).waitFor();
    const lines = folder.read("calls.jsonl").trim().split("\n");
    expect([lines.length, endpoint.requests.splice(0).length]).toEqual([90, 90]);
    folder.write("calls.jsonl", jsonLines(lines.map((text) => ({ ...JSON.parse(text), expected: perfect({ text }) }))));

    await editor.clickLens("Optimize");
    await editor.pick("calls.jsonl", { title: "Cases" });
    await editor.pick("mock", { title: "Model" });
    await editor.pick("Medium", { title: "Budget" });
    await soon(status).toContain("Better");
    const sent = endpoint.requests.filter(({ role }) => role === "task");
    expect(sent.filter(({ seed, text }) => seed !== 4 || !/Today is day \d/.test(text))).toEqual([]);
    await press("Apply", region("Status"));
    await soon(() => folder.read("app.js")).toContain(rule("green"));
  });
});
