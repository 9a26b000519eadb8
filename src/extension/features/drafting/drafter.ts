import * as vscode from "vscode";
import { Problem } from "../../../base/problem";
import { type FromDrafting, fromDraftingSchema, type ToDrafting } from "../../../worker/messages/drafting";
import { askIntent, DEFAULT_CASE_COUNT, DRAFT_ITEM } from "../../suites/new-suite/intent";
import { pickDataFile } from "../../suites/pick-data-file";
import type { Page } from "../../webviews/page";
import type { PageOpener, Pages } from "../../webviews/pages";
import { plain, showFile } from "../../workbench/show";
import type { TaskRunner } from "../../workers/tasks";
import { askNewVariables } from "../playground/new-variables";
import { askCount } from "./ask-count";
import { connectDraftingPage, type GridDependencies } from "./page";

interface Dependencies extends GridDependencies {
  tasks: TaskRunner;
  pages: Pages;
}

/** Has a model draft or label cases for a suite, and shows them in the grid. Any command that lacks cases may offer this. */
export class CaseDrafter {
  private readonly openPage: PageOpener<FromDrafting>;

  constructor(private readonly dependencies: Dependencies) {
    this.openPage = dependencies.pages.register({
      kind: "drafts",
      title: "Cases",
      incoming: fromDraftingSchema,
      connect: (page: Page<ToDrafting>, first) => connectDraftingPage(page, dependencies, first),
    });
  }

  /** Opens the page of drafted cases for a suite that has none, and starts drafting. */
  draftFirstCases(suite: string, intent?: string): void {
    this.openPage(suite, { type: "draft", count: DEFAULT_CASE_COUNT, intent });
  }

  /** Opens the grid of a suite or a data file. With a `count`, that many cases of the suite's log are labelled first. */
  editCases(subject: string, count?: number): void {
    this.openPage(subject, count === undefined ? undefined : { type: "label", count });
  }

  /** Resolves with whether a run can start now. If the suite has no cases, the user is offered ways to get some. */
  async ensureCases(suite: string): Promise<boolean> {
    const { worker } = this.dependencies;
    const status = await worker.drafting.caseStatus(suite);
    if (status?.hasFeedback && !(await askNewVariables(worker, suite))) return false;
    if (status?.cases !== "none") return true;
    const feedback = {
      label: "$(thumbsdown) Use only my feedback",
      description: "nothing is held out, so nothing can be proven",
    };
    const question = { title: "Burnish: Cases", placeHolder: "The suite has no cases yet", near: suite };
    const choice = await pickDataFile(worker, question, [DRAFT_ITEM, ...(status.hasFeedback ? [feedback] : [])]);
    if (choice === DRAFT_ITEM) await this.generateCases(suite);
    if (typeof choice === "string") await worker.suite.setData(suite, choice);
    return choice === feedback || typeof choice === "string";
  }

  /** Drafts a suite's first cases on the page, or more cases into a file beside the user's own. */
  async generateCases(suite: string): Promise<void> {
    const status = await this.dependencies.worker.drafting.caseStatus(suite);
    if (!status)
      throw new Problem("Cases are drafted for a Burnish suite whose prompt a model runs. Pick another.", {
        file: suite,
      });
    if (status.cases === "drafted") return this.openPage(suite);
    const asked = status.hasIntent ? { objective: undefined } : await askIntent();
    if (!asked) return;
    const intent = asked.objective;
    if (status.cases === "none") return this.draftFirstCases(suite, intent);

    const wanted = await askCount("Burnish: Generate Cases");
    const drafted =
      wanted &&
      (await this.dependencies.tasks.withProgress("Drafting cases", (api) =>
        api.drafting.draft(suite, { count: wanted, intent }),
      ));
    if (!drafted) return;
    await showFile({ file: drafted.table });
    vscode.window.showInformationMessage(
      plain(`A model wrote these. Add the good ones to your own cases. ${drafted.shortfall ?? ""}`),
    );
  }
}
