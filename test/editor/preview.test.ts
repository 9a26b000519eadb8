import { describe, expect, test } from "vitest";
import { stringify } from "yaml";
import { editor, endpoint, openAlone, setUpJourney, soon } from "../support/journey";

const PROMPT = `---
model: openai/mock
config: { topP: 0.5, topK: 3 }
---
{{role "system"}}You sort parcels for a busy depot. Read what the sender wrote, and answer with the colour of one bin: red, green or blue.
{{role "user"}}Parcel: {{parcel}}
`;
const data = ["glass", "books", "seeds"].map((parcel) => ({ parcel, expected: "red" }));

describe("previewing a request, with the packaged extension in real VS Code", () => {
  const shown = () =>
    soon(async () => {
      const lines = editor.page.locator('.monaco-editor[data-uri^="burnish-request:"] .view-lines:visible');
      return (await lines.innerText()).replace(/\s+/g, " ");
    });

  setUpJourney({
    files: { "sort.prompt": PROMPT, "sort.burnish.yaml": stringify({ prompt: "sort.prompt", data }) },
    answer: () => "red",
    prepare: () => ({ settings: { "burnish.baseUrl": endpoint.url } }),
  });

  test("opens on a prompt, steps through the cases, shows the JSON, and follows a saved edit", async () => {
    await editor.openFile("sort.prompt");
    await editor.runCommand("Burnish: Preview Request");
    await editor.pick("system", { title: "Which prompt?" });
    await shown().toMatch(/top_p 0\.5.*⟦user · sort\.prompt:6⟧Parcel: glass⟦\/user⟧.*config\.topK/);
    await editor.clickLens("Next");
    await shown().toContain("Parcel: books");
    await editor.clickLens("Show JSON");
    await shown().toContain('"content": "Parcel: books"');
    await editor.page.locator(".view-line", { hasText: "{{parcel}}" }).click();
    await editor.page.keyboard.press("ControlOrMeta+End");
    await editor.page.keyboard.type("Thanks");
    await editor.page.keyboard.press("ControlOrMeta+S");
    await shown().toContain('"content": "Parcel: books\\nThanks"');
  });

  test("opens from the estimate with nothing spent, and leads back to the run", async () => {
    await openAlone("sort.burnish.yaml");
    await editor.runCommand("Burnish: Evaluate Prompt");
    expect(await editor.clickDialog("Preview Request")).toContain("config.topK");
    await shown().toContain("A run is waiting");
    await editor.runCommand("View: Close Editor");
    await editor.clickDialog("Preview Request");
    await shown().toContain("A run is waiting");
    expect(endpoint.requests).toEqual([]);

    await editor.clickLens("Continue to Run");
    await editor.clickDialog("Start");
    await soon(() => endpoint.requests.map(({ top_p }) => top_p)).toEqual([0.5, 0.5, 0.5]);
  });
});
