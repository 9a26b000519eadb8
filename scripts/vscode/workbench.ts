import type { FrameLocator, Page } from "playwright-core";
import { runCommand } from "./quick-input";

/** Waits for the marks that VS Code sets once its layout is restored and its extensions are registered. */
export async function waitUntilReady(page: Page): Promise<void> {
  const marks = ["code/LifecyclePhase/Restored", "code/didLoadExtensions"];
  const allSet = `${JSON.stringify(marks)}.every((mark) => performance.getEntriesByName(mark).length > 0)`;
  await page.waitForFunction(allSet, undefined, { timeout: 120_000, polling: 100 });
}

/** Reloads by command, as a user does: the window saves its state first, which the browser's own reload may cut short. */
export async function reload(page: Page): Promise<void> {
  await Promise.all([page.waitForEvent("load", { timeout: 120_000 }), runCommand(page, "Developer: Reload Window")]);
  await waitUntilReady(page);
}

export function webview(page: Page): FrameLocator {
  return page.locator("iframe.webview:visible").last().contentFrame().frameLocator("#active-frame");
}

/** The whole text of the active editor (in a diff, its modified side), saved or not. It ends up selected. */
export async function editorText(page: Page): Promise<string> {
  // Only the lines in view are in the page, so the text goes through the browser's clipboard.
  const editor = page.locator(".editor-group-container.active .monaco-editor[data-uri]:visible").last();
  await editor.locator(".native-edit-context, textarea.inputarea").first().focus();
  await page.evaluate("navigator.clipboard.writeText('')");
  await page.keyboard.press("ControlOrMeta+A");
  await page.keyboard.press("ControlOrMeta+C");
  return page.evaluate<string>("navigator.clipboard.readText()");
}

/** VS Code's own figure for an active extension, by display name: loading its code plus the call of `activate`. */
export async function activationMs(page: Page, extensionName: string): Promise<number> {
  await runCommand(page, "Developer: Show Running Extensions");
  const row = page.locator(".runtime-extensions-editor .monaco-list-row", {
    has: page.locator(".name").getByText(extensionName, { exact: true }),
  });
  const text = await row
    .locator(".activation-time", { hasText: /\d+ms/ })
    .innerText()
    .catch((cause: unknown) => {
      throw new Error(`"${extensionName}" is not running. Activate it first, and pass its display name.`, { cause });
    });
  await runCommand(page, "View: Close Editor");
  return Number(/(\d+)ms/.exec(text)?.[1]);
}
