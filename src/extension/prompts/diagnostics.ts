import * as vscode from "vscode";
import { LIMITS } from "../../base/limits";
import { shortened } from "../../base/text/wording";
import type { Finding } from "../../features/audit/finding";
import type { Remark } from "../../features/audit/review";
import type { WorkerApi } from "../../worker/api";
import { PROMPT_FILES, SUITE_NAME } from "../ids";
import { auditsWhileTyping } from "../settings";
import { fileOf, openFile, rangeOf } from "../workbench/documents";

const PAUSE_MS = 500;
const SEVERITIES: Record<Finding["severity"], vscode.DiagnosticSeverity> = {
  error: vscode.DiagnosticSeverity.Error,
  warning: vscode.DiagnosticSeverity.Warning,
  information: vscode.DiagnosticSeverity.Information,
  hint: vscode.DiagnosticSeverity.Hint,
};

/** Diagnostics on the prompts in view, with their quick fixes: the free checks, and what a model's review found. */
export class AuditDiagnostics implements vscode.Disposable {
  private readonly collection = vscode.languages.createDiagnosticCollection("burnish-audit");
  private readonly timers = new Map<vscode.TextDocument, NodeJS.Timeout>();
  /** By file, and then by prompt. */
  private readonly remarks = new Map<string, Map<string, Remark[]>>();
  /** Keyed by diagnostic, since VS Code hands back the very objects that were published. */
  private readonly fixes = new WeakMap<vscode.Diagnostic, NonNullable<Finding["fix"]> & { version: number }>();
  private readonly listeners: vscode.Disposable;

  constructor(private readonly worker: WorkerApi) {
    const inView = (): void => {
      for (const { document } of vscode.window.visibleTextEditors) this.schedule(document);
    };
    this.listeners = vscode.Disposable.from(
      this.collection,
      vscode.window.onDidChangeVisibleTextEditors(inView),
      vscode.workspace.onDidSaveTextDocument(inView),
      vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration("burnish.audit") && inView()),
      vscode.workspace.onDidChangeTextDocument(({ document }) => this.schedule(document)),
      vscode.workspace.onDidCloseTextDocument((document) => this.forget(document)),
      vscode.languages.registerCodeActionsProvider(
        PROMPT_FILES,
        {
          provideCodeActions: (document, _, { diagnostics }) =>
            diagnostics.flatMap((each) => this.actionFor(document, each)),
        },
        { providedCodeActionKinds: [vscode.CodeActionKind.QuickFix] },
      ),
    );
    inView();
  }

  /** Shows a review's remarks on a prompt, in place of any earlier ones. */
  async showRemarks(document: vscode.TextDocument, prompt: string, remarks: Remark[]): Promise<void> {
    const file = document.uri.fsPath;
    this.remarks.set(file, new Map(this.remarks.get(file)).set(prompt, remarks));
    await this.check(document);
  }

  private schedule(document: vscode.TextDocument): void {
    const isWanted = vscode.languages.match(PROMPT_FILES, document) > 0 || this.remarks.has(document.uri.fsPath);
    if (!isWanted || SUITE_NAME.test(document.fileName)) return;
    clearTimeout(this.timers.get(document));
    // A worker that was ended during the call is started again at the next edit, so its error is dropped.
    this.timers.set(
      document,
      setTimeout(() => this.check(document).catch(() => undefined), PAUSE_MS),
    );
  }

  private async check(document: vscode.TextDocument): Promise<void> {
    const [file, { version, uri }] = [fileOf(document), document];
    const remarks = this.remarks.get(uri.fsPath) ?? new Map();
    const isOn =
      file !== undefined &&
      (auditsWhileTyping(document) || remarks.size > 0) &&
      document.getText().length <= LIMITS.sourceBytes;
    const open = isOn && (await openFile(file));
    const findings = open ? await this.worker.audit.findings(open, remarks) : [];
    if (document.version !== version || document.isClosed) return;
    const diagnostics = findings
      .filter((finding) => finding.uri === uri.toString())
      .map(({ message, severity, code, fix, ...span }) => {
        const diagnostic = new vscode.Diagnostic(rangeOf(document, span), message, SEVERITIES[severity]);
        if (fix) this.fixes.set(diagnostic, { ...fix, version });
        return Object.assign(diagnostic, { source: "Burnish", code });
      });
    this.collection.set(uri, diagnostics);
  }

  private actionFor(document: vscode.TextDocument, diagnostic: vscode.Diagnostic): vscode.CodeAction[] {
    const fix = this.fixes.get(diagnostic);
    if (fix?.version !== document.version) return [];
    const edit = new vscode.WorkspaceEdit();
    for (const splice of fix.splices) edit.replace(document.uri, rangeOf(document, splice), splice.insert);
    return [
      { title: shortened(fix.title, 160), kind: vscode.CodeActionKind.QuickFix, edit, diagnostics: [diagnostic] },
    ];
  }

  private forget(document: vscode.TextDocument): void {
    clearTimeout(this.timers.get(document));
    this.timers.delete(document);
    this.collection.delete(document.uri);
    if (document.uri.scheme === "file") this.remarks.delete(document.uri.fsPath);
  }

  dispose(): void {
    for (const timer of this.timers.values()) clearTimeout(timer);
    this.listeners.dispose();
  }
}
