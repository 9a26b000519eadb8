import type * as vscode from "vscode";
import type { Consent } from "./consent";
import type { Errands } from "./errands";
import type { History } from "./history";
import type { InlineReview } from "./inline/review";
import type { Keys } from "./keys";
import type { Lookout } from "./lookout";
import type { Pages } from "./pages";
import type { Panels } from "./panels";
import type { Runner } from "./runner";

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
