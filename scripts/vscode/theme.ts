import { readFile } from "node:fs/promises";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import type { Page } from "playwright-core";
import { pick, runCommand, type } from "./quick-input";

/** Switches to a theme by its label in the picker, such as "Light Modern" or "Dark High Contrast". */
export async function setTheme(page: Page, userDataFolder: string, name: string): Promise<void> {
  const readSettings = (): Promise<string> => readFile(path.join(userDataFolder, "User/settings.json"), "utf8");
  const before = await readSettings();
  await runCommand(page, "Preferences: Color Theme");
  await page.getByPlaceholder("Color Theme").waitFor();
  const current = await page.locator(".quick-input-list .monaco-list-row.focused .label-name").first().innerText();
  if (current.trim() === name) return page.keyboard.press("Escape");
  await type(page, name, { submit: false });
  await pick(page, name);
  // The picker closes before the theme is drawn. The setting is written after.
  const deadline = Date.now() + 60_000;
  while ((await readSettings()) === before) {
    if (Date.now() > deadline) throw new Error(`The theme "${name}" was not applied. Check its label in the picker.`);
    await setTimeout(50);
  }
}
