import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { type Editor, openEditor } from "./vscode/editor";
import { cacheFolder, repoRoot } from "./vscode/paths";
import { run } from "./vscode/run";

/** `npm run screenshots`: takes the pictures of docs/start.md, the README and the walkthrough from the example's recorded run. */

const PICTURES = ["lenses", "estimate", "run-panel", "review"];
const fileOf = (name: string): string => path.join(repoRoot, "docs", `${name}.png`);

async function picture({ page, runCommand }: Editor, name: string, height: number): Promise<void> {
  await runCommand("Notifications: Clear All Notifications");
  await page.mouse.move(0, 0);
  await page.waitForTimeout(1500);
  const box = await page.locator(".part.editor").boundingBox();
  const clip = box ? { ...box, height: Math.min(height, box.height) } : undefined;
  await page.screenshot({ path: fileOf(name), clip });
}

async function followStartPage(editor: Editor): Promise<void> {
  const { page } = editor;
  await editor.runCommand("View: Toggle Primary Side Bar Visibility");
  await page.setViewportSize({ width: 960, height: 860 });
  await editor.runMore("Open the Example");
  await page.locator(".codelens-decoration", { hasText: "Optimize" }).waitFor();
  await picture(editor, "lenses", 440);

  await editor.runCommand("View: Close All Editors");
  await page.setViewportSize({ width: 1380, height: 900 });
  await editor.runCommand("Welcome: Open Walkthrough...");
  await editor.pick("Optimize Your First Prompt");
  await page.getByText("Search for a better one").click();
  await page.getByRole("button", { name: "Replay a Recorded Run" }).click();
  await page.locator(".monaco-dialog-box").screenshot({ path: fileOf("estimate") });
  await editor.clickDialog("Start");

  const review = editor.webview().locator("vscode-button", { hasText: "Review Inline" });
  await review.waitFor();
  await page.screenshot({ path: path.join(cacheFolder(), "walkthrough.png") });
  await page.locator(".tab", { hasText: /Welcome|Walkthrough/ }).click({ button: "middle" });
  await page.setViewportSize({ width: 1380, height: 900 });
  await picture(editor, "run-panel", 900);

  await review.click();
  await page.locator(".codelens-decoration", { hasText: "Accept" }).first().waitFor();
  await page.locator(".tab", { hasText: "Burnish:" }).click({ button: "middle" });
  await page.setViewportSize({ width: 960, height: 860 });
  await picture(editor, "review", 720);
}

async function take(workspace: string): Promise<void> {
  const editor = await openEditor({
    workspace,
    vsix: path.join(repoRoot, "burnish.vsix"),
    settings: {
      "workbench.colorTheme": "Default Dark Modern",
      "breadcrumbs.enabled": false,
      "editor.minimap.enabled": false,
      "editor.wordWrap": "on",
    },
  });
  editor.page.setDefaultTimeout(30_000);
  try {
    await followStartPage(editor);
    // The VSIX holds the pictures, and a palette makes them a third of the size.
    await run("pngquant", ["--force", "--ext", ".png", ...PICTURES.map(fileOf)]);
  } catch (error) {
    await editor.screenshot(path.join(cacheFolder(), "failures", "screenshots.png"));
    throw error;
  } finally {
    await editor.close();
  }
}

const folder = mkdtempSync(path.join(tmpdir(), "burnish-"));
take(folder)
  .catch((error: unknown) => {
    console.error(error);
    process.exitCode = 1;
  })
  .finally(() => rmSync(folder, { recursive: true }));
