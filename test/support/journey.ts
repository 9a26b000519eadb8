import { writeFileSync } from "node:fs";
import path from "node:path";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { openEditor } from "../../scripts/vscode/editor";
import { findRun } from "../../src/runs/history";
import { readView } from "../../src/runs/journal/read";
import { journalIn } from "../../src/runs/store";
import { ROLE_MODELS } from "./endpoint";
import { endpointThat, folderWith } from "./project";
import { sorter } from "./sorting-task";

// A journey is a test file whose tests follow one user through one VS Code window, with the packaged extension.

/** The journey's window, mock endpoint and workspace. Vitest gives each test file its own copy of this module. */
export let editor, endpoint, folder;

/**
 * Opens the window before the journey's first test, and closes everything after its last.
 * `prepare` runs once the endpoint and the workspace exist, and returns options for `openEditor`.
 * It gets `atEnd`, which takes a clean-up for whatever else it starts.
 */
export function setUpJourney({ files, answer = sorter, roleOf, prepare = () => ({ settings: mockSettings() }) }) {
  const cleanUps = [];
  const atEnd = (cleanUp) => cleanUps.unshift(cleanUp);
  beforeAll(async () => {
    folder = folderWith(files, atEnd);
    endpoint = await endpointThat(answer, { roleOf, atEnd });
    editor = await openEditor({
      workspace: folder.root,
      vsix: path.resolve("burnish.vsix"),
      ...(await prepare(atEnd)),
    });
    atEnd(editor.close);
  });
  afterEach(({ task }) => task.result?.state === "fail" && keepEvidence(task.name));
  afterAll(async () => {
    for (const cleanUp of cleanUps) await cleanUp();
  });
}

/** The settings of a user who has a mock model for each role, and is not asked before a run. */
export const mockSettings = (changes) => ({
  "burnish.baseUrl": endpoint.url,
  "burnish.model": "mock",
  ...Object.fromEntries(Object.entries(ROLE_MODELS).map(([role, name]) => [`burnish.${role}`, name])),
  "burnish.confirmBeforeRun": false,
  ...changes,
});

/** Keeps a screenshot and VS Code's logs of a failed test in `.cache/failures`. */
async function keepEvidence(name) {
  const file = path.resolve(".cache", "failures", name);
  await editor.screenshot(`${file}.png`);
  writeFileSync(
    `${file}.log`,
    Object.entries(await editor.readLogs())
      .flat()
      .join("\n"),
  );
}

export const soon = (read) => expect.poll(read, { timeout: Number(process.env.BURNISH_POLL_MS ?? 45_000) });

export const region = (name) => editor.webview().getByRole("region", { name });
export const textOf = (name) => region(name).innerText();
export const status = () => textOf("Status");

/** Presses a button of the webview, or of one of its regions. */
export const press = (name, within = editor.webview()) =>
  within.locator("vscode-button", { hasText: name }).first().click();

/** Opens a file, with every other editor closed. */
export async function openAlone(file) {
  await editor.runCommand("View: Close All Editors");
  await editor.openFile(file);
}

/** The workspace's latest run as its journal has it, to hold the panel against. */
export const lastRun = async () => readView(journalIn(await findRun("last", folder.root)));
