import type { Page } from "playwright-core";

/** Presses a button of the modal dialog, and returns the dialog's text. */
export async function clickDialog(page: Page, button: string): Promise<string> {
  const dialog = await page.waitForSelector(".monaco-dialog-box");
  const text = await page.locator(".monaco-dialog-box .dialog-message-container").innerText();
  await page.locator(".monaco-dialog-box").getByRole("button", { name: button, exact: true }).click();
  // A handle, since a locator would also match a dialog that follows this one.
  await dialog.waitForElementState("hidden");
  return text;
}

/** Presses a button of a notification, and returns its message. */
export async function clickNotification(page: Page, button: string): Promise<string> {
  const target = page.getByRole("button", { name: button, exact: true });
  const notification = page.locator(".notification-list-item:visible", { has: target }).first();
  const text = await notification.locator(".notification-list-item-message").innerText();
  await notification.locator(target).click();
  return text;
}
