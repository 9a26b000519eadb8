import type { Shell } from "../jobs/shell";
import type { Defaults } from "../models/resolve";

/** What a feature's calls are given, besides their own arguments. It is made anew for each call. */
export interface CallContext {
  /** The user's settings, and whether the workspace is trusted. */
  defaults: Defaults;
  shell: Shell;
}
