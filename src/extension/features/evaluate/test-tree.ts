import * as vscode from "vscode";
import { messageOf, Problem } from "../../../base/problem";
import { count } from "../../../base/text/wording";
import type { WorkerApi } from "../../../worker/api";
import type { ListedCase } from "../../../worker/features/evaluate";

/** The Testing view slows down with more cases than this. The suite's own item still runs them all. */
const MOST_CASES = 5000;

/** Suites and their cases, as the items of the Testing view. */
export class TestTree {
  constructor(
    private readonly controller: vscode.TestController,
    private readonly worker: WorkerApi,
  ) {}

  /** Lists exactly these suites. A suite that was listed before keeps its item. */
  show(suites: readonly string[]): void {
    const { items } = this.controller;
    items.replace(
      suites.map((suite) => {
        const item =
          items.get(suite) ??
          this.controller.createTestItem(suite, vscode.workspace.asRelativePath(suite), vscode.Uri.file(suite));
        return Object.assign(item, { canResolveChildren: true, range: new vscode.Range(0, 0, 0, 0) });
      }),
    );
  }

  /** Reads a suite's cases again. If it cannot be read, its item says why, and this throws. */
  async load(suite: vscode.TestItem): Promise<ListedCase[]> {
    try {
      const cases = await this.worker.evaluate.listCases(suite.id);
      suite.children.replace(cases.slice(0, MOST_CASES).map((each) => this.itemFor(each, suite)));
      suite.description = `${cases.length > MOST_CASES ? `the first ${MOST_CASES.toLocaleString("en-US")} of ` : ""}${count(cases.length, "case")}`;
      suite.error = undefined;
      return cases;
    } catch (error) {
      // A plain string would be read as Markdown.
      suite.error = new vscode.MarkdownString().appendText(error instanceof Problem ? error.reason : messageOf(error));
      throw error;
    }
  }

  private itemFor(
    { id, key, label, location: { file, line = 1 } }: ListedCase,
    suite: vscode.TestItem,
  ): vscode.TestItem {
    const item =
      suite.children.get(key) ??
      this.controller.createTestItem(key, label.replaceAll("$(", "\\$("), vscode.Uri.file(file));
    return Object.assign(item, {
      range: new vscode.Range(line - 1, 0, line - 1, 0),
      sortText: String(id).padStart(8, "0"),
    });
  }
}
