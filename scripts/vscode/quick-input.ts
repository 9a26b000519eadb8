import type { ElementHandle, Locator, Page } from "playwright-core";

/** Which QuickPick or input box to wait for. A string matches any part of the text. */
export interface QuickInputMatch {
  title?: string | RegExp;
  placeholder?: string | RegExp;
}

/** Chooses the item whose label is `label`, or else the first that contains it. */
export async function pick(page: Page, label: string, match: QuickInputMatch = {}): Promise<void> {
  await waitForQuickInput(page, match);
  const containing = rows(page).filter({ has: page.locator(".label-name", { hasText: label }) });
  await explainTimeout(page, `an item "${label}"`, containing.first().waitFor());
  const exact = rowsLabelled(page, label);
  await ((await exact.count()) > 0 ? exact : containing).first().locator(".label-name").first().click();
}

/** Replaces the text of the open QuickPick or input box, then presses Enter unless `submit` is false. */
export async function type(
  page: Page,
  text: string,
  options: QuickInputMatch & { submit?: boolean } = {},
): Promise<void> {
  const input = await waitForQuickInput(page, options);
  await input.fill(text);
  if (options.submit ?? true) await input.press("Enter");
}

/** The labels in view in the open QuickPick, once it has any. */
export async function pickLabels(page: Page, match: QuickInputMatch = {}): Promise<string[]> {
  await waitForQuickInput(page, match);
  await explainTimeout(page, "any item", rows(page).first().waitFor());
  const labels = await rows(page).locator(".quick-input-list-row:first-child .label-name").allInnerTexts();
  return labels.map((label) => label.trim());
}

/** Runs a command by its whole title in the palette, such as "View: Close All Editors". */
export async function runCommand(page: Page, title: string): Promise<void> {
  await chooseInQuickAccess(page, `>${title}`, rowsLabelled(page, title));
}

/** Opens a workspace file by its name, or by a relative path where names repeat. */
export async function openFile(page: Page, file: string): Promise<void> {
  const name = file.slice(file.lastIndexOf("/") + 1);
  const folder = file.slice(0, Math.max(0, file.lastIndexOf("/")));
  await chooseInQuickAccess(page, file, rowsLabelled(page, name).filter({ hasText: folder }));
  await page.locator(".editor-group-container.active .tab.active", { hasText: name }).waitFor();
  // The editor takes the focus after its tab shows, which would close a palette that was opened in between.
  await page.locator(".editor-group-container.active .monaco-editor.focused").waitFor();
}

/**
 * The palette does not refresh while it is open, and it closes when an editor or a webview takes the focus late.
 * So it is asked again until the row is there and has been clicked.
 */
async function chooseInQuickAccess(page: Page, query: string, row: Locator): Promise<void> {
  const attempts = 12;
  let cause: unknown;
  for (let attempt = 0; attempt < attempts && !page.isClosed(); attempt++) {
    if (attempt > 0) await page.keyboard.press("Escape");
    let label: ElementHandle | null = null;
    try {
      await openPalette(page);
      await inputBox(page).fill(query, { timeout: 5000 });
      label = await row.first().locator(".label-name").first().elementHandle({ timeout: 5000 });
    } catch (error) {
      cause = error;
    }
    if (label && (await clickIfShown(label))) return;
  }
  throw await notFound(page, `a match for "${query}"`, cause);
}

/**
 * One step in the page. After a mouse click that timed out, nobody could tell whether the command had run. A palette
 * that has lost the focus is still drawn while it fades out, and takes no click.
 */
function clickIfShown(label: ElementHandle): Promise<boolean> {
  return label.evaluate((element: { checkVisibility(): boolean; closest(css: string): unknown; click(): void }) => {
    const shown = element.checkVisibility() && element.closest(".quick-input-widget:focus-within") !== null;
    if (shown) element.click();
    return shown;
  });
}

async function openPalette(page: Page): Promise<void> {
  // Keys pressed in a webview reach the workbench late, or not at all while it loads.
  await page.evaluate("document.activeElement instanceof HTMLIFrameElement && document.activeElement.blur()");
  await page.keyboard.press("F1");
}

async function waitForQuickInput(page: Page, { title, placeholder }: QuickInputMatch): Promise<Locator> {
  let widget = page.locator(".quick-input-widget");
  if (title) widget = widget.filter({ has: page.locator(".quick-input-title:visible", { hasText: title }) });
  if (placeholder) widget = widget.filter({ has: page.getByPlaceholder(placeholder) });
  const input = widget.locator(".quick-input-box input");
  await explainTimeout(page, `a quick input ${title ?? placeholder ?? ""}`.trim(), input.waitFor());
  return input;
}

function inputBox(page: Page): Locator {
  return page.locator(".quick-input-widget .quick-input-box input");
}

function rows(page: Page): Locator {
  return page.locator(".quick-input-list .monaco-list-row:visible");
}

function rowsLabelled(page: Page, label: string): Locator {
  return rows(page).filter({ has: page.locator(".label-name", { hasText: wholly(label) }) });
}

/** Matches this text and no more. */
export function wholly(label: string): RegExp {
  return new RegExp(`^\\s*${label.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")}\\s*$`);
}

async function explainTimeout(page: Page, wanted: string, waiting: Promise<void>): Promise<void> {
  await waiting.catch(async (cause: unknown) => {
    throw await notFound(page, wanted, cause);
  });
}

async function notFound(page: Page, wanted: string, cause: unknown): Promise<Error> {
  const shown = await page
    .locator(".quick-input-widget:visible, .monaco-dialog-box, .notification-toast")
    .allInnerTexts();
  return new Error(`Waited in vain for ${wanted}. The editor shows: ${shown.join("\n") || "no prompt"}`, { cause });
}
