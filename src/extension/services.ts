import type * as vscode from "vscode";
import type { Consent } from "./consent";
import type { Errands } from "./workers/tasks";
import type { History } from "./runs/history";
import type { InlineReview } from "./features/review/inline";
import type { Keys } from "./keys";
import type { Lookout } from "./lookout";
import type { Pages } from "./webviews/pages";
import type { Panels } from "./runs/panels";
import type { Runner } from "./runs/runner";

/** The state that lives as long as the window, for commands to use. */
export interface Services extends Lookout {
  context: vscode.ExtensionContext;
  keys: Keys;
  consent: Consent;
  history: History;
  panels: Panels;
  pages: Pages;
  runner: Runner;
  errands: Errands;
  inline: InlineReview;
}
