import * as vscode from "vscode";
import { dataExtensionOf } from "../../cases/extensions";
import type { Completion } from "../../suite/language/complete";
import { SUITE_SUFFIX } from "../../suite/paths";
import type { WorkerApi } from "../../worker/api";
import type { EditedSuite } from "../../worker/features/suite-language";
import type { EditorFeature } from "../feature";
import { rangeOf, unsavedFiles } from "../workbench/documents";

const SUITES: vscode.DocumentFilter = { scheme: "file", pattern: `**/*${SUITE_SUFFIX}` };
const PAUSE_MS = 300;
/** A longer suite is mostly inline cases, and would be parsed again at each pause in the typing. */
const MAX_SUITE_CHARACTERS = 500_000;

const ITEM_KINDS: Record<Completion["kind"], vscode.CompletionItemKind> = {
  key: vscode.CompletionItemKind.Property,
  value: vscode.CompletionItemKind.EnumMember,
  file: vscode.CompletionItemKind.File,
  folder: vscode.CompletionItemKind.Folder,
  prompt: vscode.CompletionItemKind.Variable,
};

/** Completion, hover, diagnostics and quick fixes in suite files. */
export function suiteLanguageFeature({ worker }: { worker: WorkerApi }): EditorFeature {
  const disposables = [
    vscode.languages.registerCompletionItemProvider(
      SUITES,
      { provideCompletionItems: (document, position) => complete(worker, document, position) },
      "#",
      "/",
    ),
    vscode.languages.registerHoverProvider(SUITES, {
      provideHover: (document, position) => explain(worker, document, position),
    }),
    vscode.languages.registerCodeActionsProvider(
      SUITES,
      { provideCodeActions },
      { providedCodeActionKinds: [vscode.CodeActionKind.QuickFix] },
    ),
    watchSuites(worker),
  ];
  return { disposables };
}

function suiteIn(document: vscode.TextDocument): EditedSuite | undefined {
  const text = document.getText();
  if (text.length > MAX_SUITE_CHARACTERS) return undefined;
  return { file: document.uri.fsPath, text, unsaved: unsavedFiles() };
}

async function complete(
  worker: WorkerApi,
  document: vscode.TextDocument,
  position: vscode.Position,
): Promise<vscode.CompletionItem[]> {
  const suite = suiteIn(document);
  const completions = suite ? await worker.suiteLanguage.completionsAt(suite, document.offsetAt(position)) : [];
  return completions.map(({ kind, label, description, insert, range, continues }, order) => ({
    label,
    kind: ITEM_KINDS[kind],
    // A prompt's text is the user's, and is never Markdown.
    documentation: kind === "prompt" || !description ? description : new vscode.MarkdownString(description),
    insertText: insert,
    filterText: insert,
    sortText: String(order).padStart(6, "0"),
    range: rangeOf(document, range),
    command: continues ? { command: "editor.action.triggerSuggest", title: "Suggest" } : undefined,
  }));
}

async function explain(
  worker: WorkerApi,
  document: vscode.TextDocument,
  position: vscode.Position,
): Promise<vscode.Hover | undefined> {
  const suite = suiteIn(document);
  const hover = suite && (await worker.suiteLanguage.hoverAt(suite.text, document.offsetAt(position)));
  return hover && new vscode.Hover(new vscode.MarkdownString(hover.markdown), rangeOf(document, hover.range));
}

/** Keyed by diagnostic, since VS Code hands back the very objects that were published. */
const fixes = new WeakMap<vscode.Diagnostic, { text: string; version: number }>();

function provideCodeActions(
  document: vscode.TextDocument,
  _: vscode.Range,
  { diagnostics }: vscode.CodeActionContext,
): vscode.CodeAction[] {
  return diagnostics.flatMap((diagnostic) => {
    const fix = fixes.get(diagnostic);
    if (fix?.version !== document.version) return [];
    const edit = new vscode.WorkspaceEdit();
    edit.replace(document.uri, diagnostic.range, fix.text);
    const kind = vscode.CodeActionKind.QuickFix;
    return { title: `Change to "${fix.text}"`, kind, edit, diagnostics: [diagnostic], isPreferred: true };
  });
}

/** Checks the open suites once typing pauses, and again when a file that they may name is saved, made or deleted. */
function watchSuites(worker: WorkerApi): vscode.Disposable {
  const collection = vscode.languages.createDiagnosticCollection("burnish-suite");
  const timers = new Map<vscode.TextDocument, NodeJS.Timeout>();
  const checking = new Set<vscode.TextDocument>();

  const check = async (document: vscode.TextDocument): Promise<void> => {
    // Loading a suite can take seconds, and checks must not pile up behind the typing.
    if (checking.has(document)) return schedule(document);
    const { version } = document;
    const suite = suiteIn(document);
    checking.add(document);
    const found = await (suite ? worker.suiteLanguage.diagnose(suite) : Promise.resolve([])).finally(() =>
      checking.delete(document),
    );
    if (document.version !== version || !timers.has(document)) return;
    const diagnostics = found.map(({ message, range, fix }) => {
      const diagnostic = Object.assign(new vscode.Diagnostic(rangeOf(document, range), message), { source: "Burnish" });
      if (fix !== undefined) fixes.set(diagnostic, { text: fix, version });
      return diagnostic;
    });
    collection.set(document.uri, diagnostics);
  };
  const schedule = (document: vscode.TextDocument): void => {
    if (!vscode.languages.match(SUITES, document)) return;
    clearTimeout(timers.get(document));
    timers.set(document, setTimeout(check, PAUSE_MS, document));
  };
  const scheduleAll = (): void => [...timers.keys()].forEach(schedule);
  const forget = (document: vscode.TextDocument): void => {
    clearTimeout(timers.get(document));
    if (timers.delete(document)) collection.delete(document.uri);
  };

  const files = vscode.workspace.createFileSystemWatcher("**/*");
  const onFile = ({ path }: vscode.Uri): void => {
    // A live run writes files all the time, which would put the check off forever.
    if (!/\/\.(burnish|git)\//.test(path)) scheduleAll();
  };
  vscode.workspace.textDocuments.forEach(schedule);
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument(schedule),
    vscode.workspace.onDidChangeTextDocument(({ document }) => schedule(document)),
    vscode.workspace.onDidSaveTextDocument(scheduleAll),
    vscode.workspace.onDidCloseTextDocument(forget),
    files.onDidCreate(onFile),
    files.onDidDelete(onFile),
    files.onDidChange((uri) => dataExtensionOf(uri.path) && onFile(uri)),
    files,
    new vscode.Disposable(() => [...timers.keys()].forEach(forget)),
    collection,
  );
}
