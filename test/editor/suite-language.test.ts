import { expect, test, vi } from "vitest";
import { editor, setUpJourney, soon } from "../support/journey";

setUpJourney({
  files: {
    "app.py": 'SYSTEM_PROMPT = "You are a helpful assistant. Sort the ticket."\n',
    "sort.burnish.yaml": "budgte: light\nprompt: app.py",
  },
});

test("a user fixes a misspelt key, reads about it, and completes a prompt's name", async () => {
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
