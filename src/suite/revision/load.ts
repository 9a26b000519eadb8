import path from "node:path";
import { Problem } from "../../base/problem";
import { type LoadOptions, loadOpened, loadSuite } from "../load";
import { openWhole } from "../open";
import type { Suite } from "../suite";

export const GIT_NEEDS_TRUST = "Checking against a commit runs git, and the workspace is not trusted. Trust it first.";

/** A suite, with its version in the commit that `overrides.base` names, if it names one. */
export async function loadWithBase(file: string, options: LoadOptions): Promise<Suite> {
  const commit = options.overrides?.base?.commit;
  if (commit === undefined) return loadSuite(file, options);
  if (options.trusted === false) throw new Problem(GIT_NEEDS_TRUST, { file });
  const [{ baseOf }, { describeSettingChanges, followingCall, refuseUnsent }] = await Promise.all([
    import("./base"),
    import("./call-changes"),
  ]);
  const opened = await openWhole(path.resolve(file), options.overrides ?? {}, true, options.code);
  const written = await loadOpened(opened, options);
  const base = await baseOf(written, opened, commit, options);
  refuseUnsent(written, base);
  const { model, hidden } = followingCall(written, base);
  const suite = model ? await loadOpened({ ...opened, settings: { ...opened.settings, model } }, options) : written;
  const untested =
    hidden.length > 0
      ? `The call has changed its ${hidden.map((key) => (key === "name" ? "model" : key)).join(" and ")}, which is not tested, since the suite's "model" sets its own. Remove that from the suite.`
      : undefined;
  const notices = [
    ...suite.notices,
    ...describeSettingChanges(suite, base),
    ...(model
      ? ["The suite's \"model\" still has the call's old settings. The new ones are tested: update the suite."]
      : []),
    ...(untested ? [untested] : []),
  ];
  return { ...suite, notices, base, untested };
}
