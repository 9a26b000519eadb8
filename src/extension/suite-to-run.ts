import { existsSync } from "node:fs";
import path from "node:path";
import * as vscode from "vscode";
import { Problem } from "../base/problem";
import { locate, type Place } from "../prompts/place";
import { describeSelection, isSourceCode } from "../prompts/selection";
import type { Started } from "../runs/events";
import { filesOf, placesOf } from "../suite/places";
import { readSuiteFile } from "../suite/settings";
import { suitePathFor } from "../suite/write";
import { newSuite } from "./new-suite";
import type { Services } from "./services";

const SUITE_NAME = /\.burnish\.ya?ml$/;

interface Span {
  start: number;
  end: number;
}

/** The suite for what the user points at: a suite, a prompt that has one, or a prompt that gets one now. */
export async function suiteToRun(
  services: Services,
  job: Started["job"],
  uri: vscode.Uri | undefined,
): Promise<string | undefined> {
  const editor = vscode.window.activeTextEditor;
  const document = uri ? await vscode.workspace.openTextDocument(uri) : editor?.document;
  if (!document)
    return pickSuite(await allSuites(), "Open a prompt, or select one in any file, and run the command again.");
  if (document.uri.scheme !== "file")
    throw new Problem("Save the prompt to a file first, so that there is a place to write the winner to.");
  if (document.isDirty) await document.save();

  const selection = editor?.document === document ? editor.selection : new vscode.Selection(0, 0, 0, 0);
  const span = { start: document.offsetAt(selection.start), end: document.offsetAt(selection.end) };
  const suite = SUITE_NAME.test(document.fileName)
    ? document.fileName
    : await suiteForPrompt(services, job, document, span);
  if (suite) await saveFilesOf(suite);
  return suite;
}

async function suiteForPrompt(
  services: Services,
  job: Started["job"],
  document: vscode.TextDocument,
  span: Span,
): Promise<string | undefined> {
  const [file, source] = [document.fileName, document.getText()];
  const selected = source.slice(span.start, span.end).trim();
  const partial = selected !== "" && selected !== source.trim();
  const selection = partial ? { file, ...(await describeSelection(file, source, span.start, span.end)) } : undefined;
  const exact = selection && (await locate(selection, source));

  const existing = await suitesWith(file, source, (slot, { name }) =>
    exact
      ? slot.start === exact.start && slot.end === exact.end
      : name === undefined || (slot.start <= span.start && span.end <= slot.end),
  );
  if (existing.length > 0) return pickSuite(existing, "");
  if (!selection && isSourceCode(file))
    throw new Problem("Select the prompt's text, and run the command again.", { file });

  const place = selection ?? { file };
  // A suite of the expected name that does not parse is this prompt's, and the user needs to hear what is wrong with it.
  if (existsSync(suitePathFor(place))) await readSuiteFile(suitePathFor(place));
  return newSuite(services, job, place, exact ?? (await locate(place, source)));
}

async function allSuites(): Promise<string[]> {
  return (await vscode.workspace.findFiles("**/*.burnish.{yaml,yml}", "**/node_modules/**"))
    .map(({ fsPath }) => fsPath)
    .sort();
}

async function suitesWith(
  file: string,
  source: string,
  matches: (slot: Span, place: Place) => boolean,
): Promise<string[]> {
  // The file may be outside the workspace, or its suite ignored by search.
  const folder = path.dirname(file);
  const beside = (await vscode.workspace.fs.readDirectory(vscode.Uri.file(folder))).flatMap(([name]) =>
    SUITE_NAME.test(name) ? path.join(folder, name) : [],
  );
  const found: string[] = [];
  for (const suite of new Set([...beside, ...(await allSuites())])) {
    const places = (await readSuiteFile(suite).then(placesOf, skipProblem)) ?? [];
    for (const [, place] of places.filter(([, each]) => each.file === file)) {
      const slot = await locate(place, source).catch(skipProblem);
      if (slot && matches(slot, place) && !found.includes(suite)) found.push(suite);
    }
  }
  return found;
}

/** One broken suite must not keep the user from running another. */
function skipProblem(error: unknown): undefined {
  if (!(error instanceof Problem)) throw error;
}

async function pickSuite(suites: readonly string[], ifNone: string): Promise<string | undefined> {
  if (suites.length === 0) throw new Problem(ifNone);
  if (suites.length === 1) return suites[0];
  const items = suites.map((suite) => ({ suite, label: vscode.workspace.asRelativePath(suite) }));
  return (await vscode.window.showQuickPick(items, { title: "Burnish: Which suite?" }))?.suite;
}

/** The worker reads from disk, and must measure what the user sees. */
async function saveFilesOf(suite: string): Promise<void> {
  const save = (files: readonly string[]): Promise<unknown> =>
    Promise.all(
      vscode.workspace.textDocuments
        .filter(({ isDirty, fileName }) => isDirty && files.includes(fileName))
        .map((each) => each.save()),
    );
  await save([suite]);
  await save(filesOf(await readSuiteFile(suite)));
}
