import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { openEditor } from "./vscode/editor";
import { cacheFolder, repoRoot } from "./vscode/paths";

/** `npm run screenshots`: takes the README's pictures of the lenses, and of the example's recorded run. */

const APP = `from openai import OpenAI

TRIAGE_PROMPT = """You route support tickets for an online shop.
Answer with the team that should take this one.

Ticket: {ticket}"""


def route(ticket: str) -> str:
    reply = OpenAI().chat.completions.create(
        model="gpt-5-mini",
        messages=[{"role": "user", "content": TRIAGE_PROMPT.format(ticket=ticket)}],
    )
    return reply.choices[0].message.content
`;
const picture = (name: string): string => path.join(repoRoot, "docs", `${name}.png`);

async function take(workspace: string): Promise<void> {
  writeFileSync(path.join(workspace, "app.py"), APP);
  const settings = {
    "workbench.colorTheme": "Default Dark Modern",
    "breadcrumbs.enabled": false,
    "editor.minimap.enabled": false,
    "editor.wordWrap": "on",
  };
  const editor = await openEditor({
    workspace,
    vsix: path.join(repoRoot, "burnish.vsix"),
    settings,
    viewport: { width: 1280, height: 860 },
  });
  const { page } = editor;
  page.setDefaultTimeout(20_000);
  const editorsTo = async (name: string, height: number): Promise<void> => {
    await editor.runCommand("Notifications: Clear All Notifications");
    await page.mouse.move(0, 0);
    await page.waitForTimeout(1500);
    const box = await page.locator(".part.editor").boundingBox();
    await page.screenshot({
      path: picture(name),
      clip: box ? { ...box, height: Math.min(height, box.height) } : undefined,
    });
  };
  try {
    await editor.runCommand("View: Toggle Primary Side Bar Visibility");
    await page.setViewportSize({ width: 860, height: 860 });
    await editor.openFile("app.py");
    await page.locator(".codelens-decoration", { hasText: "Optimize" }).waitFor();
    await editorsTo("lenses", 350);

    await page.setViewportSize({ width: 1280, height: 860 });
    await editor.runCommand("Welcome: Open Walkthrough...");
    await editor.pick("Optimize Your First Prompt");
    await page.getByText("Search for a better one").click();
    await page.getByRole("button", { name: "Replay a Recorded Run" }).click();
    await editor.clickDialog("Start");
    const review = editor.webview().locator("vscode-button", { hasText: "Review Inline" });
    await review.waitFor();
    await page.locator(".tab", { hasText: "Burnish:" }).click();
    await editor.runCommand("View: Toggle Maximize Editor Group");
    await editorsTo("run-panel", 860);
  } catch (error) {
    await editor.screenshot(path.join(cacheFolder(), "failures", "screenshots.png"));
    throw error;
  } finally {
    await editor.close();
  }
}

const workspace = mkdtempSync(path.join(tmpdir(), "shop-"));
take(workspace)
  .catch((error: unknown) => {
    console.error(error);
    process.exitCode = 1;
  })
  .finally(() => rmSync(workspace, { recursive: true }));
