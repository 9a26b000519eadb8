import { homedir } from "node:os";
import { providerContextOf } from "../../engine/execution/shell";
import { type ChatTurn, chat, playgroundSetupOf, rate } from "../../features/playground";
import { fillFeedback, newVariablesOf } from "../../features/playground/new-variables";
import { transcribeWith } from "../../providers/models/connection";
import { resolveAlone } from "../../providers/settings/resolve";
import { recentVersionsOf } from "../../reports/recent-versions";
import { loadBare } from "../../suite/bare";
import type { CallContext } from "../call-context";
import type { UnsavedFiles } from "../inspect/open-file";

export const calls = ({ defaults, shell }: CallContext) => ({
  setup: (suite: string, unsaved: UnsavedFiles) => playgroundSetupOf(suite, unsaved, shell.platform),
  /** One reply for each message. `undefined` if the user declined the model. */
  chat: (suite: string, messages: ChatTurn[], unsaved: UnsavedFiles) => chat(suite, messages, unsaved, shell),
  promptVersions: async (suite: string) =>
    recentVersionsOf(await loadBare(suite, { trusted: defaults.trusted }), defaults.trusted),
  rate,
  newVariables: (suite: string) => newVariablesOf(suite, defaults.trusted),
  fillFeedback,
  transcribe: (audio: Uint8Array<ArrayBuffer>, model: string) =>
    transcribeWith(resolveAlone({ name: model }, defaults, process, homedir()), audio, providerContextOf(shell)),
});
