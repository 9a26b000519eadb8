import { existsSync } from "node:fs";
import * as vscode from "vscode";
import { Problem } from "../../base/problem";
import { suitePathFor } from "../../suite/paths";
import type { Described } from "../../suite/write";
import { resultOf } from "../../worker/client";
import type { Listed, Pointer } from "../../worker/protocol";
import { fileOf, openFile, saveFiles, selectedSpot } from "../workbench/documents";
import { hasCases } from "../features/drafting";
import { SUITE_NAME } from "../ids";
import { newSuite, type Purpose } from "./new-suite";
import { askFormatter } from "./new-suite/formatter";
import type { NamedPrompt } from "../prompts/argument";
import type { Services } from "../services";
import { allSuites, amendSuite, pickSuite, saveSuite } from "./files";

interface Request {
  services: Services;
  job: Purpose;
  /** The schema that the user began with, whose prompt is being looked for. */
  schema?: Described;
}

/** The suite for what the user points at: a suite, a prompt that has one, or a prompt that gets one now. */
export async function suiteToRun(
  services: Services,
  job: Purpose,
  target: vscode.Uri | NamedPrompt | undefined,
): Promise<string | undefined> {
  const suite = await suiteAt({ services, job }, target);
  if (!suite) return undefined;
  await saveSuite(services, suite);
  if (job === "try" || job === "draft") return suite;
  const isReady = (await hasCases(services, suite)) && (job !== "optimize" || (await askFormatter(services, suite)));
  return isReady ? suite : undefined;
}

async function suiteAt(request: Request, target: vscode.Uri | NamedPrompt | undefined): Promise<string | undefined> {
  if (target && !(target instanceof vscode.Uri)) return suiteFor(request, target.file, target);
  const editor = vscode.window.activeTextEditor;
  const document = target ? await vscode.workspace.openTextDocument(target) : editor?.document;
  if (!document) {
    const suites = await allSuites();
    if (suites.length > 0) return pickSuite(suites);
    throw new Problem("Open a prompt, or select one in any file, and run the command again.");
  }
  const file = fileOf(document);
  if (!file) throw new Problem("Save the prompt to a file first, so that there is a place to write the winner to.");
  if (SUITE_NAME.test(file)) return file;
  // Saving may format the file, and move the selection with it.
  await saveFiles([file]);
  const selection = editor?.document === document ? editor.selection : new vscode.Selection(0, 0, 0, 0);
  return suiteFor(request, file, selectedSpot({ document, selection }));
}

async function suiteFor(request: Request, file: string, pointer: Pointer): Promise<string | undefined> {
  const { services, job, schema } = request;
  const [open, suites] = await Promise.all([openFile(file), allSuites(file)]);
  const aim = resultOf(await services.inspector.ask((api) => api.aim(open, pointer, suites)));

  // A suite of another tool's cannot name a schema.
  const existing = aim.suites.filter((suite) => !schema || SUITE_NAME.test(suite));
  if (existing.length > 0) {
    const suite = await pickSuite(existing);
    if (suite && schema)
      await amendSuite(suite, (source) => services.inspector.ask((api) => api.settingSchema(suite, source, schema)));
    return suite;
  }
  if (aim.kind === "prompt") {
    // A suite of the expected name that does not parse is this prompt's, and the user needs to hear what is wrong with it.
    const expected = suitePathFor(aim.place);
    if (existsSync(expected)) resultOf(await services.inspector.ask((api) => api.filesOf(expected)));
    return newSuite(services, job, aim, schema);
  }
  if (aim.kind === "schema") {
    const prompts = (await services.prompts.all())
      .sort(([a], [b]) => Number(b === file) - Number(a === file))
      .flatMap(([home, listed]) => listed.flatMap((each) => (each.kind === "prompt" ? [{ ...each, file: home }] : [])));
    if (prompts.length === 0)
      throw new Problem(
        `No prompt was found to send ${aim.schema.name} with. Optimize a prompt, and name the schema in its suite as "schema: FILE#NAME".`,
        { file },
      );
    const prompt = await pickPrompt(prompts, `Which prompt is ${aim.schema.name} sent with?`);
    return prompt && suiteFor({ ...request, schema: aim.schema }, prompt.file, prompt);
  }
  if (aim.choices.length === 0) throw new Problem("Select the prompt's text, and run the command again.", { file });
  const choices = aim.choices.map((each) => ({ ...each, file }));
  const prompt = choices.length === 1 ? choices[0] : await pickPrompt(choices, "Which prompt?");
  return prompt && suiteFor(request, file, prompt);
}

async function pickPrompt(
  prompts: readonly (Listed & NamedPrompt)[],
  question: string,
): Promise<NamedPrompt | undefined> {
  const items = prompts.map((prompt) => ({
    prompt,
    label: prompt.name,
    description: vscode.workspace.asRelativePath(prompt.file),
    detail: prompt.glimpse.replace(/\s+/g, " "),
  }));
  return (await vscode.window.showQuickPick(items, { title: `Burnish: ${question}`, matchOnDescription: true }))
    ?.prompt;
}
