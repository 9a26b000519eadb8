import path from "node:path";
import { lineAt, readTextFile } from "../../base/files/text-file";
import { Problem } from "../../base/problem";
import type { Shell } from "../../engine/execution/shell";
import { freeFindings, promptsAmong, reviewPrompt } from "../../features/audit";
import type { Finding } from "../../features/audit/finding";
import { describeScores, remarksOn } from "../../features/audit/review";
import { findAll } from "../../prompts/find";
import { expand, foundAt, type Place, parsePlace } from "../../prompts/place";
import { placesOf } from "../../suite/places";
import { readSuiteFile } from "../../suite/schema/parse";
import { EXIT } from "../exit-codes";
import type { RunFlags } from "../runs/start";
import { inTerminal } from "../shell";
import { colors, harmless, print, printJson, tell } from "../terminal";

type Flags = RunFlags & { offline?: boolean };

interface Listed extends Pick<Finding, "message" | "code" | "severity"> {
  file: string;
  line: number;
  fix?: string;
  scores?: Record<string, number>;
}

export async function audit(spelled: string, flags: Flags): Promise<number> {
  const isSuite = /\.burnish\.ya?ml$/.test(spelled);
  const places = isSuite
    ? placesOf(await readSuiteFile(path.resolve(spelled))).map(([, place]) => place)
    : [parsePlace(spelled, process.cwd())];
  const listed: Listed[] = [];
  const all = async (shell?: Shell): Promise<void> => {
    for (const place of places) {
      const file = isSuite
        ? path.relative("", place.file)
        : spelled.slice(0, place.name === undefined ? undefined : -place.name.length - 1);
      await auditPlace(place, flags, shell, (found) => listed.push({ file, ...found }));
    }
  };
  const show = (): void => {
    if (flags.json) printJson(listed);
    else if (listed.length === 0) print("Nothing was found.");
    else
      for (const { file, line, message, code, fix } of listed)
        print(
          `${colors.bold(harmless(`${file}:${line}`))} ${harmless(message)} ${colors.dim(code)}${fix ? `\n    ${harmless(fix)}` : ""}`,
        );
  };
  try {
    await (flags.offline ? all() : inTerminal(path.dirname(spelled), flags.yes === true, all));
  } catch (error) {
    // The findings that needed no model are still shown when the model fails.
    if (listed.length > 0 && error instanceof Problem) show();
    throw error;
  }
  show();
  return EXIT.done;
}

async function auditPlace(
  place: Place,
  { model, baseUrl, judge, cache }: Flags,
  shell: Shell | undefined,
  list: (found: Omit<Listed, "file">) => void,
): Promise<void> {
  const { file, name } = place;
  const { text: source } = await readTextFile(file);
  const all = await findAll(file, source);
  const prompts =
    name === undefined
      ? promptsAmong(file, all, true)
      : [await Promise.all((await expand(place, source)).map(([, part]) => foundAt(part, source)))];
  if (prompts.length === 0) tell("No prompts were found. Name a string as FILE#NAME.");
  const note = ({ start, message, code, severity, fix }: Finding): void =>
    list({ line: lineAt(source, start), message, code, severity, fix: fix?.title });
  (await freeFindings(file, source, all, prompts)).forEach(note);

  for (const messages of shell ? prompts : []) {
    const options = { overrides: { model, baseUrl, judge }, cache: cache !== false };
    const review = shell && (await reviewPrompt(file, messages, options, shell));
    if (!review) return;
    const slots = messages.map(({ slot }) => slot);
    const line = lineAt(source, slots[0]?.start ?? 0);
    list({ line, message: describeScores(review), code: "scores", severity: "information", scores: review.scores });
    remarksOn(slots, source, review.remarks).forEach(note);
  }
}
