import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import * as vscode from "vscode";
import { readView } from "../../../src/runs/journal/read";
import { journalIn } from "../../../src/runs/store";
import { bestOf } from "../../../src/runs/view";
import { ROLE_MODELS, startEndpoint } from "../../support/endpoint";
import { PROMPT, sorter } from "../../support/sorting-task";

/** These run inside the extension host, on the workspace that ../extension-host.test.ts lays out. */

const inWorkspace = (name) => path.join(vscode.workspace.workspaceFolders[0].uri.fsPath, name);
const uri = (name) => vscode.Uri.file(inWorkspace(name));
const command = vscode.commands.executeCommand;
const tabs = () => vscode.window.tabGroups.all.flatMap((group) => group.tabs);

async function until(holds) {
  for (let tries = 0; !holds(); tries++) {
    assert.ok(tries < 600, `Timed out on ${holds}`);
    await sleep(50);
  }
}

const TESTS = {
  async "every contributed command is registered, and no other"() {
    const extension = vscode.extensions.getExtension("burnish.burnish");
    await extension.activate();
    const registered = (await vscode.commands.getCommands()).filter((id) => /^burnish\.\w+$/.test(id));
    assert.deepEqual(
      registered.sort(),
      extension.packageJSON.contributes.commands.map(({ command }) => command).sort(),
    );
  },

  async "Evaluate uses the model in the settings, and the prompt as the editor has it"(endpoint) {
    const editor = await vscode.window.showTextDocument(uri("sort.md"));
    await editor.edit((edit) => edit.insert(new vscode.Position(0, 0), "Mind the blue bin. "));
    const { ended } = await readView(journalIn(await command("burnish.evaluate")));
    assert.equal(ended.score, 2 / 3);
    assert.equal(endpoint.requests[0].model, "mock");
    await command("undo");
    await editor.document.save();
    assert.equal(editor.document.getText(), PROMPT);
  },

  async "Optimize opens a panel, Review changes nothing, and Apply is one undoable edit"() {
    const folder = await command("burnish.optimize", uri("sort.md"));
    const winner = bestOf(await readView(journalIn(folder))).texts.prompt;
    await until(() => tabs().some(({ input }) => input instanceof vscode.TabInputWebview));

    await command("burnish.review", folder);
    await until(() => tabs().some(({ input }) => input instanceof vscode.TabInputTextDiff));
    const { modified } = tabs().find(({ input }) => input instanceof vscode.TabInputTextDiff).input;
    assert.equal((await vscode.workspace.openTextDocument(modified)).getText(), winner);
    assert.equal(readFileSync(inWorkspace("sort.md"), "utf8"), PROMPT);

    await command("burnish.applyReviewed", modified);
    assert.equal(readFileSync(inWorkspace("sort.md"), "utf8"), winner);
    await command("undo");
    await until(() => vscode.window.activeTextEditor.document.getText() === PROMPT);
    await vscode.window.activeTextEditor.document.save();
  },

  async "Stop ends a run whose calls hang, and Resume finishes it"(endpoint) {
    writeFileSync(inWorkspace("other.burnish.yaml"), "prompt: sort.md\ndata: cases.jsonl\nmodel: another\n");
    endpoint.requests.length = 0;
    endpoint.answer = () => new Promise(() => {});
    const running = command("burnish.optimize", uri("other.burnish.yaml"));
    await until(() => endpoint.requests.length > 0);
    await command("burnish.stop");
    const folder = await running;
    assert.equal((await readView(journalIn(folder))).ended.status, "stopped");

    endpoint.answer = sorter;
    await command("burnish.resume");
    assert.equal((await readView(journalIn(folder))).ended.verdict, "better");
  },
};

export async function run() {
  const endpoint = await startEndpoint(sorter);
  const settings = { baseUrl: endpoint.url, model: "mock", ...ROLE_MODELS, confirmBeforeRun: false };
  for (const [key, value] of Object.entries(settings))
    await vscode.workspace.getConfiguration("burnish").update(key, value);
  try {
    for (const [name, test] of Object.entries(TESTS)) {
      await test(endpoint);
      console.log(`In the extension host: ${name}`);
    }
  } finally {
    await endpoint.close();
  }
}
