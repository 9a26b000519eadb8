import { homedir } from "node:os";
import { providerContextOf } from "../../engine/execution/shell";
import { chat, rate, type Say, stageOf } from "../../features/playground";
import { transcribeWith } from "../../providers/models/connection";
import { resolveAlone } from "../../providers/settings/resolve";
import { contendersOf } from "../../reports/recent-versions";
import { loadBare } from "../../suite/bare";
import type { CallContext } from "../call-context";
import type { UnsavedFiles } from "../inspect/open-file";

export const calls = ({ defaults, shell }: CallContext) => ({
  setup: (suite: string, unsaved: UnsavedFiles) => stageOf(suite, unsaved, shell.platform),
  /** One reply for each message. `undefined` if the user declined the model. */
  chat: (suite: string, messages: Say[], unsaved: UnsavedFiles) => chat(suite, messages, unsaved, shell),
  promptVersions: async (suite: string) => contendersOf(await loadBare(suite, { trusted: defaults.trusted })),
  rate,
  transcribe: (audio: Uint8Array<ArrayBuffer>, model: string) =>
    transcribeWith(resolveAlone({ name: model }, defaults, process, homedir()), audio, providerContextOf(shell)),
});
