import { existsSync } from "node:fs";
import path from "node:path";
import { together } from "../../base/concurrency";
import type { Json, JsonObject } from "../../base/json";
import { Problem, Stopped } from "../../base/problem";
import { count } from "../../base/text/wording";
import { DIFFICULTY } from "../../cases/provenance";
import type { Shell } from "../../engine/execution/shell";
import { interruptionIn, runTask } from "../../engine/execution/task";
import type { Ask } from "../../providers/answer";
import { type ModelConfig, resolveModel } from "../../providers/settings/resolve";
import type { Overrides, Usage } from "../../runs/events";
import { loadBare } from "../../suite/bare";
import { allRulesOf, combinationsOf, firstPrompt, rulesFor } from "../../suite/checks/flavours";
import { withTeacher } from "../../suite/models";
import { openSuite } from "../../suite/open";
import { placesOf } from "../../suite/places";
import { createFile } from "../../suite/writing/write";
import { allocateQuotas, type DraftedCase, draftCases, mostCallsFor } from "./cases";
import { caseOf, draftingTargetOf, fitToSuite, rowOf, runsProgram, settingsFor } from "./fit-to-suite";
import { inferTaskProfile, PROFILE_TRIES } from "./task-profile";
import { teach } from "./teach";

export interface DraftingOptions {
  count: number;
  /** In place of the suite's `objective`. */
  intent?: string;
  teacher?: string;
  cache: boolean;
  overrides?: Overrides;
}

export interface Generated {
  rows: JsonObject[];
  /** The keys that the suite still needs to score the rows. */
  settings: Record<string, Json | undefined>;
  /** Why there are fewer rows, or fewer checked labels, than were asked for. */
  shortfall: string | undefined;
  /** A model, the cap or the user ended the drafting. */
  interrupted: boolean;
  usage: Usage;
}

/**
 * Drafts cases for a suite's prompt, and the settings to score them by. No file is written. `undefined` if the user
 * declined.
 */
export async function generate(
  file: string,
  draftingOptions: DraftingOptions,
  shell: Shell,
): Promise<Generated | undefined> {
  const { count: total, overrides = {}, cache } = draftingOptions;
  const suite = await loadBare(file, { trusted: shell.platform.defaults.trusted, overrides });
  const { settings } = suite;
  if (runsProgram(suite)) {
    // The teacher answers a single request, so it cannot stand in for a program.
    if (draftingOptions.teacher ?? settings.teacher)
      throw new Problem(
        'A "teacher" answers a single prompt, and this suite runs a program. Leave it out.',
        suite.at("teacher"),
      );
  }
  const target = draftingTargetOf(suite, draftingOptions.intent ?? settings.objective);
  const combinations = combinationsOf(settings);
  if (total < combinations.length)
    throw new Problem(
      `The flavours make ${count(combinations.length, "combination")}. Ask for at least that many cases.`,
      suite.at("flavours"),
    );
  const specOf = (written: ModelConfig): ReturnType<typeof resolveModel> =>
    resolveModel("synthesizer", written, shell.platform.defaults, shell.platform);
  const teacher = withTeacher(suite, overrides, draftingOptions.teacher);
  // Drafting uses no reflector, so the teacher takes that role at the gate.
  const models = { synthesizer: specOf(suite.models), reflector: specOf(teacher ?? suite.models) };
  const task = { models: { roles: models }, calls: PROFILE_TRIES + mostCallsFor(total) + total, suite, cache };
  const tell = (message: string): void => shell.interaction.report?.({ kind: "step", message });

  const done = await runTask(task, shell, async (askerFor) => {
    tell("Working out what the prompt asks for");
    const profile = fitToSuite(await inferTaskProfile(target, askerFor("synthesizer"), settings.seed), suite);
    const sorts = combinations.flatMap((combination) =>
      (profile.labels.length > 0 ? profile.labels : [undefined]).map((label) => ({
        ...{ combination, label },
        rules: rulesFor(combination, { ...settings, rules: profile.rules }),
      })),
    );
    // A model that is asked for a case of one label often writes one of another, so every label is checked.
    const needsTeacher = !runsProgram(suite) && (teacher !== undefined || profile.answer !== "text");
    const drafts: DraftedCase[] = [];
    const answers = new Map<DraftedCase, Json | undefined>();
    const keep = (draft: DraftedCase): void => {
      drafts.push(draft);
      tell(`Drafted ${drafts.length} of ${count(total, "case")}`);
    };
    const answer = async (draft: DraftedCase, ask: Ask): Promise<void> => {
      const request = suite.program.request({}, caseOf(draft, suite));
      answers.set(draft, await teach(request, { ...profile, rules: [...draft.order.rules] }, target.intent, ask));
      tell(`Answered ${answers.size} of ${count(drafts.length, "case")}`);
    };

    tell(`Drafting ${count(total, "case")}`);
    const known = suite.cases.map(({ values }) => values);
    const drafting = {
      target,
      profile,
      known,
      keep,
      ask: askerFor("synthesizer"),
      seed: settings.seed,
    };
    const early = await draftCases(allocateQuotas(sorts, total), drafting).catch(interruptionIn);
    const late = needsTeacher
      ? await together(drafts.map((draft) => answer(draft, askerFor("reflector")))).then(
          () => undefined,
          interruptionIn,
        )
      : undefined;
    const rows = drafts.flatMap((draft) => {
      const expected = answers.get(draft) ?? draft.order.label ?? (needsTeacher ? undefined : null);
      return expected === undefined
        ? []
        : [rowOf(draft, expected, needsTeacher && answers.get(draft) === undefined, suite)];
    });
    return { rows, settings: settingsFor(profile, suite, teacher !== undefined), cause: early ?? late };
  });
  if (!done) return undefined;

  const { rows, cause } = done.value;
  const why =
    cause ??
    `${models.synthesizer.name} repeated itself, or wrote what could not be read. A stronger "synthesizer" or a higher "maxTokens" may help.`;
  if (rows.length === 0) throw new Stopped(`No case was drafted. ${why}`);
  const unchecked = rows.filter((row) => row[DIFFICULTY.column] === DIFFICULTY.unchecked).length;
  const shortfalls = [
    ...(rows.length < total ? [`Only ${rows.length} of ${count(total, "case")} could be drafted.`] : []),
    ...(unchecked > 0
      ? [`The teacher gave no answer to ${count(unchecked, "case")}, which are marked "unchecked".`]
      : []),
  ];
  const reason = rows.length < total ? why : (cause ?? "Its replies named no label.");
  const shortfall = shortfalls.length > 0 ? [...shortfalls, reason].join(" ") : undefined;
  return { rows, settings: done.value.settings, shortfall, interrupted: cause !== undefined, usage: done.usage };
}

/** Writes a first prompt for a suite that has only rules so far. Returns the new file, if there is one. */
export async function writeFirstPrompt(file: string): Promise<string | undefined> {
  const suite = await openSuite(path.resolve(file));
  const [only, another] = placesOf(suite).map(([, place]) => place);
  if (!only || another || only.name !== undefined || existsSync(only.file) || allRulesOf(suite.settings).length === 0)
    return undefined;
  await createFile(only.file, firstPrompt(suite.settings));
  return only.file;
}
