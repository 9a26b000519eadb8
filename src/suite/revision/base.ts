import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import { Problem } from "../../base/problem";
import type { Program } from "../../programs/program";
import { textsOf } from "../../prompts/part";
import { earlierTexts } from "../../prompts/templates/engines/included-files";
import { layered } from "../../providers/settings/request-settings";
import { isImportable } from "../importers";
import { type LoadOptions, loadOpened } from "../load";
import { dataFilesOf, placesOf } from "../places";
import { parseSuite, type SuiteFile } from "../schema/parse";
import type { Suite } from "../suite";
import { changedFiles, earlierTextsOf } from "./changes";

/** A suite that sends what an earlier commit sent, on today's cases and checks. */

/** The keys that say where the prompt is and how it is filled. */
const PROMPT_KEYS = ["prompt", "call", "selections", "template", "variables"] as const;
/** The other keys that decide a request. */
const REQUEST_KEYS = ["model", "profiles", "schema", "values", "maxTurns", "signature"] as const;

/** The earlier version cannot be run, which is nothing that the user did wrong today. */
export class NoBase extends Problem {}

/** `today` is the file that `suite` was loaded from. */
export async function baseOf(suite: Suite, today: SuiteFile, commit: string, options: LoadOptions): Promise<Suite> {
  const folder = path.dirname(suite.file);
  const changed = new Map(await changedFiles(commit, folder));
  for (const file of dataFilesOf(suite)) changed.delete(file);
  const unsaved = await earlierTextsOf(changed, folder);
  const loadWith = (keys: readonly (keyof SuiteFile["settings"])[]): Promise<Suite> =>
    earlierTexts.run(unsaved, async () => {
      const opened = withEarlierKeys(today, unsaved, keys);
      const added = placesOf(opened).find(([, { file }]) => changed.has(file) && !unsaved.has(file));
      if (added) throw new Problem(`${path.basename(added[1].file)} is new.`);
      return loadOpened(opened, { ...options, unsaved });
    });
  try {
    // Where the prompt's file was renamed, only today's keys lead to it.
    const base = await loadWith([...PROMPT_KEYS, ...REQUEST_KEYS]).catch((error: unknown) =>
      loadWith(REQUEST_KEYS).catch(() => Promise.reject(error)),
    );
    refuseUnlike(suite, base, withEarlierKeys(today, unsaved, ["steps", "tools"]));
    return { ...base, program: including(unsaved, base.program) };
  } catch (error) {
    throw error instanceof Problem ? new NoBase(error.reason, error.location) : error;
  }
}

function withEarlierKeys<S extends SuiteFile>(
  today: S,
  texts: ReadonlyMap<string, string>,
  keys: readonly (keyof SuiteFile["settings"])[],
): S {
  const text = isImportable(today.file) ? undefined : texts.get(today.file);
  if (text === undefined) return today;
  const { settings } = parseSuite(text, today.file);
  // The other roles keep today's profiles.
  const profiles = settings.profiles && { ...today.settings.profiles, ...settings.profiles };
  const earlier = Object.fromEntries(
    keys.map((key) => [key, key === "profiles" ? (profiles ?? today.settings.profiles) : settings[key]]),
  );
  return { ...today, settings: { ...today.settings, ...earlier } };
}

function refuseUnlike(suite: Suite, base: Suite, earlier: SuiteFile): void {
  const other = (["steps", "tools"] as const).find(
    (key) => !isDeepStrictEqual(suite.settings[key], earlier.settings[key]),
  );
  if (other) throw new Problem(`The suite's "${other}" were different.`, suite.at(other));
  const rowsOf = ({ cases }: Suite): unknown => cases.map(({ location }) => location.line);
  if (!isDeepStrictEqual(rowsOf(base), rowsOf(suite)))
    throw new Problem("Its variables make other cases of the same data.", suite.at("data"));
}

function including(texts: ReadonlyMap<string, string>, program: Program): Program {
  return {
    ...program,
    request: (...given) => earlierTexts.run(texts, () => program.request(...given)),
    run: (...given) => earlierTexts.run(texts, () => program.run(...given)),
  };
}

/** Whether two versions of a suite send anything different: in their texts, their requests or their model. */
export function sendsOtherwise(one: Suite, other: Suite): boolean {
  const setUp = ({ parts, settings, models: { roles, beneath, profiles } }: Suite): unknown => [
    Object.values(textsOf(parts)),
    [settings.maxTurns, layered(beneath ?? {}, roles.task ?? {}), profiles[roles.task?.name ?? ""]],
  ];
  const requestOf = ({ program, parts, cases }: Suite, at: number): string | undefined =>
    cases[at] && JSON.stringify(program.request(textsOf(parts), cases[at]));
  return (
    JSON.stringify(setUp(one)) !== JSON.stringify(setUp(other)) ||
    one.cases.some((_, at) => requestOf(one, at) !== requestOf(other, at))
  );
}
