import path from "node:path";
import * as vscode from "vscode";
import type { RunOptions } from "../jobs/job";
import type { Started } from "../runs/events";
import { readView } from "../runs/read-journal";
import { journalIn, rootOf } from "../runs/store";
import { alignJudge } from "./features/align";
import { optimizeAnything } from "./features/evaluator";
import { applyCandidate } from "./features/review/apply";
import { auditPrompt } from "./features/audit";
import { clearCache, showCache } from "./features/cache";
import { chooseRun } from "./runs/choose-run";
import { compare } from "./features/compare";
import { generateCases, pickCases, startFromRules } from "./features/drafting";
import { tryExample } from "./features/example";
import { type CommandId, REQUEST_SCHEME } from "./ids";
import { keepSelection } from "./features/prompts";
import { showMore } from "./workbench/more-menu";
import { chooseModel } from "./models/choose";
import type { Purpose } from "./suites/new-suite";
import { promptIn, showPrompt } from "./prompts/argument";
import { askStrategy } from "./questions";
import type { RequestViews } from "./features/preview/views";
import { actionSchema } from "./features/preview/lenses";
import { review, reviewed } from "./features/review/diff";
import { testRobustness } from "./features/robustness";
import type { Services } from "./services";
import { setUpProgram } from "./features/set-up-program";
import { share } from "./features/share";
import { suiteToRun } from "./suites/resolver";

export interface CommandServices extends Services {
  requests: RequestViews;
}

type Command = (services: CommandServices, argument: unknown) => Promise<unknown>;

/** Takes a lens's or a view's prompt, the URI of a prompt or a suite, or else the active editor. */
function onSuite(purpose: Purpose, act: (services: CommandServices, suite: string) => unknown): Command {
  return async (services, argument) => {
    const suite = await suiteToRun(services, purpose, argument instanceof vscode.Uri ? argument : promptIn(argument));
    return suite && act(services, suite);
  };
}

/** Resolves with the run's folder when it ends. */
function start(job: Started["job"], options: Partial<RunOptions> = {}): Command {
  return onSuite(job, ({ runner }, suite) =>
    runner.run({ kind: "start", job, suite, options: { cache: true, ...options } }),
  );
}

/** Takes a run's folder or its item in the Runs view, or else works out which run is meant. */
function onRun(
  want: Parameters<typeof chooseRun>[2],
  act: (services: CommandServices, folder: string) => unknown,
): Command {
  return async (services, argument) => {
    const folder = await chooseRun(services, argument, want);
    return folder && act(services, folder);
  };
}

/** Also takes what a lens of the preview asks for. With a preview in the active editor, it shows that suite's again. */
const previewRequest: Command = (services, argument) => {
  const action = actionSchema.safeParse(argument).data;
  if (action) return services.requests.act(action);
  const active = argument === undefined ? vscode.window.activeTextEditor?.document.uri : undefined;
  const target = active?.scheme === REQUEST_SCHEME ? vscode.Uri.file(active.query) : argument;
  return onSuite("try", ({ requests }, suite) => requests.show(suite))(services, target);
};

export const COMMANDS: Record<CommandId, Command> = {
  "burnish.optimize": start("optimize"),
  "burnish.optimizeWithStrategy": async (services, argument) => {
    const strategy = await askStrategy();
    return strategy && start("optimize", { overrides: { strategy } })(services, argument);
  },
  "burnish.optimizeStepByStep": start("optimize", { stepByStep: true }),
  "burnish.optimizeFromRun": onRun("optimized", async (services, folder) => {
    const { started } = await readView(journalIn(folder));
    return start("optimize", { from: folder })(services, vscode.Uri.file(path.resolve(rootOf(folder), started.suite)));
  }),
  "burnish.evaluate": start("eval"),
  "burnish.previewRequest": previewRequest,
  "burnish.compare": onSuite("compare", compare),
  "burnish.playground": onSuite("try", ({ pages }, suite) => pages.show("playground", suite)),
  "burnish.generateCases": onSuite("draft", generateCases),
  "burnish.pickCases": pickCases,
  "burnish.startFromRules": startFromRules,
  "burnish.testRobustness": onSuite("vary", testRobustness),
  "burnish.auditPrompt": auditPrompt,
  "burnish.findTwin": onSuite("try", ({ pages }, suite) => pages.show("twin", suite)),
  "burnish.setUpProgram": onSuite("try", (_, suite) => setUpProgram(suite)),
  "burnish.alignJudge": alignJudge,
  "burnish.optimizeAnything": optimizeAnything,
  "burnish.stop": onRun("running", ({ runner }, folder) => runner.stop(folder)),
  "burnish.resume": onRun("resumable", ({ runner }, folder) => runner.run({ kind: "resume", folder })),
  "burnish.showRun": onRun("any", ({ panels }, folder) => panels.show(folder, { focus: true })),
  "burnish.review": onRun("optimized", (services, folder) => review(services, folder, undefined)),
  "burnish.reviewInline": onRun("optimized", ({ inline }, folder) => inline.start(folder, undefined)),
  "burnish.applyBest": onRun("optimized", (services, folder) => applyCandidate(services, folder, undefined)),
  "burnish.deleteRun": onRun(
    "any",
    async ({ history, panels }, folder) => (await history.delete(folder)) && panels.close(folder),
  ),
  "burnish.applyReviewed": async (services, argument) => {
    const shown = reviewed(argument instanceof vscode.Uri ? argument : vscode.window.activeTextEditor?.document.uri);
    return shown && applyCandidate(services, shown.folder, shown.candidate);
  },
  "burnish.chooseModel": chooseModel,
  "burnish.forgetConsent": ({ consent }) => consent.forget(),
  "burnish.showCache": showCache,
  "burnish.clearCache": clearCache,
  "burnish.setApiKey": ({ keys }) => keys.edit(),
  "burnish.refreshRuns": async ({ stores }) => stores.changed(),
  "burnish.acceptChange": ({ inline }, argument) => inline.decide("accepted", argument),
  "burnish.rejectChange": ({ inline }, argument) => inline.decide("rejected", argument),
  "burnish.acceptAll": ({ inline }) => inline.decide("accepted", "all"),
  "burnish.rejectAll": ({ inline }) => inline.decide("rejected", "all"),
  "burnish.keepSelection": keepSelection,
  "burnish.share": onRun("any", share),
  "burnish.tryExample": tryExample,
  "burnish.more": showMore,
  "burnish.showPrompt": showPrompt,
  "burnish.refreshPrompts": async ({ prompts }) => prompts.rescan(),
};
