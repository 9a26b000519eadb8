/** The names that package.json contributes. */

export const COMMAND_IDS = [
  "burnish.optimize",
  "burnish.evaluate",
  "burnish.stop",
  "burnish.resume",
  "burnish.showRun",
  "burnish.review",
  "burnish.applyBest",
  "burnish.applyReviewed",
  "burnish.setApiKey",
  "burnish.refreshRuns",
  "burnish.deleteRun",
] as const;
export type CommandId = (typeof COMMAND_IDS)[number];

export const RUNS_VIEW = "burnish.runs";
export const PANEL_TYPE = "burnish.run";
export const PREVIEW_SCHEME = "burnish-candidate";
