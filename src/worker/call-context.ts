import type { Shell } from "../engine/execution/shell";
import type { UserDefaults } from "../providers/settings/resolve";

/** What a feature's calls are given, besides their own arguments. It is made again for each call. */
export interface CallContext {
  /** The user's settings, and whether the workspace is trusted. */
  defaults: UserDefaults;
  shell: Shell;
}
