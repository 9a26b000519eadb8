import type { Texts } from "../../prompts/part";
import type { ProviderContext } from "../../providers/models/model";
import type { Permission } from "../../providers/permission";
import type { UserDefaults } from "../../providers/settings/resolve";
import type { Proposed, RunEvent, Started } from "../../runs/events";

/** What the engine gets from the editor, the terminal or the program that it runs in. */
export interface Shell {
  platform: Platform;
  interaction: Interaction;
}

/** What the machine and the user's settings provide: the network, the environment, keys and default models. */
export interface Platform extends Omit<ProviderContext, "allowDownload" | "onDownload"> {
  defaults: UserDefaults;
}

/** What is asked of the user, and what they are told. A shell leaves out what it cannot ask or show. */
export interface Interaction {
  /** Says whether the suite may use these endpoints and commands. Without it the suite is trusted, as a script would be. */
  allow?(permissions: Permission[]): Promise<boolean>;
  /** Shows what a run is about to do, before any call is made, and says whether to go on. Without it the run starts. */
  confirm?(preview: RunPreview): Promise<boolean>;
  /** Warns that going on may not be worth its cost. Without it, or with `true`, the run goes on. */
  goOn?(caution: string): Promise<boolean>;
  /** In a step-by-step run: the texts as the user approves them, or `null` if they reject the change. */
  approve?(proposal: Proposed): Promise<Texts | null>;
  /** Without it nothing is downloaded. */
  allowDownload?: ProviderContext["allowDownload"];
  onDownload?: ProviderContext["onDownload"];
  /** Receives the progress of work that has no journal. */
  report?(progress: ProgressUpdate): void;
  /** Receives every event of the run in `folder`. */
  onEvent?(event: RunEvent, folder: string): void;
}

export type ProgressUpdate =
  | { kind: "step"; message: string }
  /** Something beside the run went wrong. */
  | { kind: "warning"; message: string }
  /** The reply so far, on one side of the playground. */
  | { kind: "text"; side: number; text: string }
  /** A twin's KL divergence after each step so far. */
  | { kind: "curve"; curve: number[]; text: string };

/** What a run is about to do, for the user to agree to. */
export interface RunPreview
  extends Pick<Started, "job" | "parts" | "models" | "strategy" | "plan" | "replay" | "compare" | "baseline"> {
  notices: string[];
  /** What gain the held-out cases can prove, in a sentence. */
  provable?: string;
  /** The labels are so unequal that a balanced score is worth offering. */
  isUnbalanced?: boolean;
  /** The hosts that the prompt and the cases are sent to over HTTP. */
  hosts?: string[];
  /** The names of the checks that score a reply. */
  checks: string[];
  /** Set where Burnish builds the requests, and so can show one. These notices are the ones about what is sent. */
  request?: { notices: string[] };
}

/** The part of a shell that a provider uses to open a model. */
export function providerContextOf({ platform, interaction }: Shell): ProviderContext {
  const { allowDownload, onDownload = () => undefined } = interaction;
  return { ...platform, allowDownload, onDownload };
}
