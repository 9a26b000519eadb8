import { existsSync } from "node:fs";
import * as vscode from "vscode";
import { Problem } from "../../base/problem";
import { dataExtensionOf } from "../../cases/extensions";
import { suitePathFor } from "../../suite/paths";
import type { Described } from "../../suite/writing/write";
import type { ListedPrompt } from "../../worker/inspect/list";
import type { PromptPointer } from "../../worker/inspect/target";
import type { EditorCommand } from "../feature";
import type { CaseDrafter } from "../features/drafting/drafter";
import { SUITE_NAME } from "../ids";
import { type NamedPrompt, promptIn } from "../prompts/argument";
import type { PromptsView } from "../prompts/view";
import { fileOf, openFile, saveFiles, selectedRange } from "../workbench/documents";
import { allSuites, amendSuite, pickSuite, saveSuite } from "./files";
import type { MovedPrompts } from "./moved";
import type { SuiteNeeds } from "./needs";
import { type NewSuiteDependencies, newSuite } from "./new-suite";
import { askFormatter } from "./new-suite/formatter";

interface Dependencies extends NewSuiteDependencies {
  prompts: PromptsView;
  moved: MovedPrompts;
  drafter: Pick<CaseDrafter, "ensureCases" | "draftFirstCases" | "editCases">;
  workspaceState: vscode.Memento;
}

/** Data files that never hold a prompt. */
const TABLE = /\.(?:csv|tsv|jsonl|ndjson|xlsx)$/i;

interface Request {
  dependencies: Dependencies;
  needs: SuiteNeeds;
  /** The schema that the user began with, whose prompt is being looked for. */
  schema?: Described;
}

/** Finds the suite for what the user points at: a suite, a prompt that has a suite, or a prompt that gets a new one. */
export class SuiteResolver {
  constructor(private readonly dependencies: Dependencies) {}

  /** Makes the `run` of a command that acts on a suite. `act` is not called if the user backs out. */
  command(needs: SuiteNeeds, act: (suite: string) => unknown): EditorCommand["run"] {
    return async (argument) => {
      const suite = await this.resolve(needs, argument);
      return suite && act(suite);
    };
  }

  /** `argument` is a lens's or a view's prompt, or the URI of a prompt or a suite. Without one, the active editor is used. */
  private async resolve(needs: SuiteNeeds, argument: unknown): Promise<string | undefined> {
    const { dependencies } = this;
    const { worker, drafter, workspaceState } = dependencies;
    const suite = await suiteAt(
      { dependencies, needs },
      argument instanceof vscode.Uri ? argument : promptIn(argument),
    );
    if (!suite) return undefined;
    await saveSuite(worker, suite);
    if (needs.cases === "required" && !(await drafter.ensureCases(suite))) return undefined;
    if (needs.formatter && !(await askFormatter(worker, workspaceState, suite))) return undefined;
    return suite;
  }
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
  const ofData = dataExtensionOf(file)
    ? await request.dependencies.worker.suite.withData(file, await allSuites(file))
    : [];
  if (ofData.length > 0) return pickSuite(ofData);
  if (TABLE.test(file))
    throw new Problem(
      'This is a table of cases, and no suite names it as its "data". Open a prompt, and run the command again.',
      { file },
    );
  const selection = editor?.document === document ? editor.selection : new vscode.Selection(0, 0, 0, 0);
  return suiteFor(request, file, selectedRange({ document, selection }));
}

async function suiteFor(request: Request, file: string, pointer: PromptPointer): Promise<string | undefined> {
  const { dependencies, needs, schema } = request;
  const [open, suites] = await Promise.all([openFile(file), allSuites(file)]);
  const target = await dependencies.worker.prompts.resolveTarget(open, pointer, suites);

  // Another tool's suite cannot name a schema.
  const own =
    needs.calls === undefined
      ? target.suites
      : await dependencies.worker.suite.withData(needs.calls, target.suites, "log");
  const existing = own.filter((suite) => !schema || SUITE_NAME.test(suite));
  if (existing.length > 0) {
    const suite = await pickSuite(existing);
    if (suite && schema)
      await amendSuite(suite, (source) => dependencies.worker.suite.editsToSetSchema(suite, source, schema));
    return suite;
  }
  if (target.kind === "prompt") {
    const adopted =
      target.suites.length > 0 && !schema ? null : await dependencies.moved.adoptSuite(target.place, suites);
    if (adopted !== null) return adopted;
    // A suite of the expected name that does not parse is this prompt's, and the user needs to hear what is wrong with it.
    const expected = suitePathFor(target.place);
    if (existsSync(expected)) await dependencies.worker.suite.files(expected);
    return newSuite(dependencies, needs, target, schema);
  }
  if (target.kind === "schema") {
    const prompts = (await dependencies.prompts.all())
      .sort(([a], [b]) => Number(b === file) - Number(a === file))
      .flatMap(([home, listed]) => listed.flatMap((each) => (each.kind === "prompt" ? [{ ...each, file: home }] : [])));
    if (prompts.length === 0)
      throw new Problem(
        `No prompt was found to send ${target.schema.name} with. Optimize a prompt, and name the schema in its suite as "schema: FILE#NAME".`,
        { file },
      );
    const prompt = await pickPrompt(prompts, `Which prompt is ${target.schema.name} sent with?`);
    return prompt && suiteFor({ ...request, schema: target.schema }, prompt.file, prompt);
  }
  if (target.choices.length === 0) throw new Problem("Select the prompt's text, and run the command again.", { file });
  const choices = target.choices.map((each) => ({ ...each, file }));
  const prompt = choices.length === 1 ? choices[0] : await pickPrompt(choices, "Which prompt?");
  return prompt && suiteFor(request, file, prompt);
}

async function pickPrompt(
  prompts: readonly (ListedPrompt & NamedPrompt)[],
  question: string,
): Promise<NamedPrompt | undefined> {
  const items = prompts.map((prompt) => ({
    prompt,
    label: prompt.name,
    description: vscode.workspace.asRelativePath(prompt.file),
    detail: prompt.excerpt.replace(/\s+/g, " "),
  }));
  return (await vscode.window.showQuickPick(items, { title: `Burnish: ${question}`, matchOnDescription: true }))
    ?.prompt;
}
