import type { Browser, FrameLocator, Page } from "playwright-core";
import { launchChromium } from "./chromium";
import { clickLens, lensTitles } from "./lenses";
import { logFolder, readLogs } from "./logs";
import { clickDialog, clickNotification } from "./messages";
import { openFile, pick, pickLabels, type QuickInputMatch, runCommand, type } from "./quick-input";
import { type ServerOptions, startServer, windowUrl } from "./server";
import { setTheme } from "./theme";
import { activationMs, editorText, reload, waitUntilReady, webview } from "./workbench";

export interface EditorOptions extends Omit<ServerOptions, "vscodeOptions"> {
  workspace: string;
  viewport?: { width: number; height: number };
}

/** A VS Code window, and what a user can do in it. */
export interface Editor {
  page: Page;
  userDataFolder: string;
  openFile(file: string): Promise<void>;
  runCommand(title: string): Promise<void>;
  /** Runs one of the commands that "Burnish: More…" lists. */
  runMore(title: string): Promise<void>;
  pick(label: string, match?: QuickInputMatch): Promise<void>;
  pickLabels(match?: QuickInputMatch): Promise<string[]>;
  type(text: string, options?: QuickInputMatch & { submit?: boolean }): Promise<void>;
  clickDialog(button: string): Promise<string>;
  clickNotification(button: string): Promise<string>;
  lensTitles(): Promise<string[]>;
  clickLens(title: string | RegExp, nth?: number): Promise<void>;
  webview(): FrameLocator;
  reload(): Promise<void>;
  setTheme(name: string): Promise<void>;
  editorText(): Promise<string>;
  activationMs(extensionName: string): Promise<number>;
  screenshot(path: string): Promise<void>;
  logFolder(): Promise<string>;
  readLogs(): Promise<Record<string, string>>;
  close(): Promise<void>;
}

/** Opens `workspace` in a real VS Code of its own: code-server, shown in a headless Chromium. */
export async function openEditor(options: EditorOptions): Promise<Editor> {
  const server = await startServer(options);
  let browser: Browser | undefined;
  const close = async (): Promise<void> => {
    try {
      await browser?.close();
    } finally {
      await server.stop();
    }
  };
  try {
    browser = await launchChromium();
    const page = await browser.newPage({
      viewport: options.viewport ?? { width: 1440, height: 900 },
      locale: "en-US",
      permissions: ["clipboard-read", "clipboard-write"],
    });
    page.setDefaultTimeout(60_000);
    await page.goto(windowUrl(server, options.workspace));
    await waitUntilReady(page);
    return { ...actions(page, server.userDataFolder), close };
  } catch (error) {
    await close();
    throw error;
  }
}

function actions(page: Page, userDataFolder: string): Omit<Editor, "close"> {
  return {
    page,
    userDataFolder,
    openFile: (file) => openFile(page, file),
    runCommand: (title) => runCommand(page, title),
    async runMore(title) {
      await runCommand(page, "Burnish: More…");
      await type(page, title, { title: "Burnish: More", submit: false });
      await pick(page, title, { title: "Burnish: More" });
    },
    pick: (label, match) => pick(page, label, match),
    pickLabels: (match) => pickLabels(page, match),
    type: (text, options) => type(page, text, options),
    clickDialog: (button) => clickDialog(page, button),
    clickNotification: (button) => clickNotification(page, button),
    lensTitles: () => lensTitles(page),
    clickLens: (title, nth) => clickLens(page, title, nth),
    webview: () => webview(page),
    reload: () => reload(page),
    setTheme: (name) => setTheme(page, userDataFolder, name),
    editorText: () => editorText(page),
    activationMs: (extensionName) => activationMs(page, extensionName),
    screenshot: async (path) => {
      await page.screenshot({ path, animations: "disabled" });
    },
    logFolder: () => logFolder(userDataFolder),
    readLogs: async () => readLogs(await logFolder(userDataFolder)),
  };
}
