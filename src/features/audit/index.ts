import path from "node:path";
import { groupBy } from "../../base/lists";
import { Stopped } from "../../base/problem";
import { GradingError } from "../../checks/check";
import type { Shell } from "../../engine/execution/shell";
import { runTask } from "../../engine/execution/task";
import type { Found } from "../../prompts/found";
import { isSourceCode } from "../../prompts/selection";
import { resolveModel } from "../../providers/settings/resolve";
import type { Overrides } from "../../runs/events";
import { modelsOf } from "../../suite/models";
import { parseSuite } from "../../suite/schema/parse";
import type { Finding } from "./finding";
import { limitsOf } from "./limits";
import { repeatsIn } from "./repeats";
import { type Review, reviewOf } from "./review";
import { keysIn } from "./secrets";
import { isSuiteOf, suitesNaming, supplyOf } from "./suite-variables";
import { inCode, inFrontMatter } from "./variable-sources";
import { variableFaults } from "./variables";

/**
 * The prompts among a file's texts, each as a list of messages. If the user named the file (`meant`), a text file
 * counts as a prompt whatever it looks like.
 */
export function promptsAmong<T extends Found>(file: string, all: readonly T[], meant: boolean): T[][] {
  const isText = meant && !isSourceCode(file) && all.length === 1;
  const prompts = all.filter(({ kind, slot }) => (kind === "prompt" || isText) && slot.text.trim() !== "");
  return [...groupBy(prompts, (each) => each.conversation?.name ?? each).values()];
}

/** The findings that need no model. */
export async function freeFindings(
  file: string,
  source: string,
  all: readonly Found[],
  prompts: readonly (readonly Found[])[],
): Promise<Finding[]> {
  const suites = prompts.length > 0 ? await suitesNaming(file) : [];
  const findings = limitsOf(file, source);
  for (const messages of prompts) {
    const slots = messages.map(({ slot }) => slot);
    const [only, another] = messages;
    const suite = suites.find((each) => isSuiteOf(each, file, messages));
    const supply =
      inFrontMatter(file, source) ??
      (only && !another ? inCode(file, source, only, all) : undefined) ??
      (suite && !only?.slot.dialect?.instructions ? await supplyOf(suite) : undefined);
    findings.push(
      ...(supply ? variableFaults(slots, source, supply) : []),
      ...slots.flatMap((slot) => repeatsIn(slot, source)),
    );
  }
  const sent = new Set([...prompts.flat(), ...all.filter(({ kind }) => kind === "description")]);
  return [...findings, ...[...sent].flatMap(({ slot }) => keysIn(slot, source))].sort((a, b) => a.start - b.start);
}

/**
 * Has the judge review a prompt, in one call. The judge is that of the prompt's suite, or else the user's default.
 * `undefined` if the user declined.
 */
export async function reviewPrompt(
  file: string,
  messages: readonly Found[],
  { overrides = {}, cache }: { overrides?: Overrides; cache: boolean },
  shell: Shell,
): Promise<(Review & { model: string }) | undefined> {
  const own = (await suitesNaming(file)).find((each) => isSuiteOf(each, file, messages));
  const suite = own ?? { ...parseSuite(JSON.stringify({ prompt: path.basename(file) }), file), at: () => ({ file }) };
  const judge = resolveModel("judge", modelsOf(suite, overrides), shell.platform.defaults, shell.platform);
  const task = { models: { roles: { judge } }, calls: 1, suite, cache };
  const texts = messages.map(({ slot }) => slot.text);
  const done = await runTask(task, shell, (ask) => reviewOf(texts, ask("judge"))).catch((error: unknown) => {
    throw error instanceof GradingError
      ? new Stopped(`${error.message} A stronger "judge" may help.`, { file })
      : error;
  });
  return done && { ...done.value, model: judge.name };
}
