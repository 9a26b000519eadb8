import { PROMPT_GLOB } from "../prompts/find";

/** The names that package.json contributes. */

export const COMMAND_IDS = [
  "burnish.optimize",
  "burnish.optimizeWithStrategy",
  "burnish.optimizeStepByStep",
  "burnish.optimizeFromRun",
  "burnish.evaluate",
  "burnish.previewRequest",
  "burnish.compare",
  "burnish.playground",
  "burnish.generateCases",
  "burnish.pickCases",
  "burnish.startFromRules",
  "burnish.testRobustness",
  "burnish.auditPrompt",
  "burnish.findTwin",
  "burnish.setUpProgram",
  "burnish.alignJudge",
  "burnish.optimizeAnything",
  "burnish.stop",
  "burnish.resume",
  "burnish.showRun",
  "burnish.review",
  "burnish.applyBest",
  "burnish.applyReviewed",
  "burnish.chooseModel",
  "burnish.setApiKey",
  "burnish.forgetConsent",
  "burnish.showCache",
  "burnish.clearCache",
  "burnish.refreshRuns",
  "burnish.deleteRun",
  "burnish.reviewInline",
  "burnish.acceptChange",
  "burnish.rejectChange",
  "burnish.acceptAll",
  "burnish.rejectAll",
  "burnish.keepSelection",
  "burnish.showPrompt",
  "burnish.refreshPrompts",
  "burnish.share",
  "burnish.tryExample",
  "burnish.more",
] as const;
export type CommandId = (typeof COMMAND_IDS)[number];

export const TOOL_NAMES = { eval: "burnish_evaluate", optimize: "burnish_optimize" } as const;

export const RUNS_VIEW = "burnish.runs";
export const PROMPTS_VIEW = "burnish.prompts";
export const PANEL_TYPE = "burnish.run";
export const PAGE_TYPE = "burnish.page";
export const PREVIEW_SCHEME = "burnish-candidate";
export const REQUEST_SCHEME = "burnish-request";

/** VS Code's own scheme for the document of a notebook's cell. */
export const CELL_SCHEME = "vscode-notebook-cell";
export const PROMPT_FILES = [{ scheme: "file", pattern: PROMPT_GLOB }, { scheme: CELL_SCHEME }];
export const SUITE_NAME = /\.burnish\.ya?ml$/;
export const SUITE_GLOB = "**/*.burnish.{yaml,yml}";
