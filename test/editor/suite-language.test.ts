import path from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { openEditor } from "../../scripts/vscode/editor";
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
afterAll(async () => {
  await editor?.close();
  folder?.remove();
});

test("a user mends a misspelt key, reads about it, and completes a prompt's name", async () => {
  const { page } = editor;
  const squiggles = () => page.locator(".squiggly-error").count();
  await editor.openFile("sort.burnish.yaml");
  await soon(squiggles).toBe(1);

  await editor.runCommand("Auto Fix...");
  await soon(squiggles).toBe(0);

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
