import path from "node:path";
import { afterAll, afterEach, beforeAll, expect, test, vi } from "vitest";
import { openEditor } from "../../scripts/vscode/editor";
import { keepEvidence } from "../support/evidence";
import { makeFolder } from "../support/folder";

const soon = (read) => expect.poll(read, { timeout: 30_000 });
let editor, folder;

beforeAll(async () => {
  folder = makeFolder({
    "app.py": 'SYSTEM_PROMPT = "You are a helpful assistant. Sort the ticket."\n',
    "sort.burnish.yaml": "budgte: light\nprompt: app.py",
  });
  editor = await openEditor({ workspace: folder.root, vsix: path.resolve("burnish.vsix") });
});
afterEach(({ task }) => keepEvidence(editor, task));
afterAll(async () => {
  await editor?.close();
  folder?.remove();
});

test("a user mends a misspelt key, reads about it, and completes a prompt's name", async () => {
  const { page } = editor;
  const squiggles = () => page.locator(".squiggly-error").count();
  await editor.openFile("sort.burnish.yaml");
  await soon(squiggles).toBe(1);

  // On a busy machine, an Auto Fix straight after a new squiggle is now and then dropped.
  await vi.waitFor(
    async () => {
      if ((await squiggles()) > 0) await editor.runCommand("Auto Fix...");
      await expect.poll(squiggles, { timeout: 5000 }).toBe(0);
    },
    { timeout: 60_000 },
  );

  await editor.runCommand("Show or Focus Hover");
  await page.locator(".monaco-hover", { hasText: "Default: light" }).waitFor();
  await page.keyboard.press("Escape");

  await editor.openFile("sort.burnish.yaml");
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("End");
  await page.keyboard.type("#");
  await page.locator(".suggest-widget .monaco-list-row", { hasText: "SYSTEM_PROMPT" }).waitFor();
  await page.keyboard.press("Enter");
  await soon(editor.editorText).toBe("budget: light\nprompt: app.py#SYSTEM_PROMPT");
});
