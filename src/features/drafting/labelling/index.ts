import path from "node:path";
import { together } from "../../../base/concurrency";
import { isObject, type Json, type JsonObject } from "../../../base/json";
import { Problem, Stopped } from "../../../base/problem";
import { bulleted, count } from "../../../base/text/wording";
import type { Case } from "../../../cases/case";
import { loggedReplyColumn } from "../../../cases/log-columns";
import { DIFFICULTY, LABELLED_BY } from "../../../cases/provenance";
import { lineOf, REPLY } from "../../../cases/recorded/line";
import type { Shell } from "../../../engine/execution/shell";
import { interruptionIn, runTask } from "../../../engine/execution/task";
import { relativePath } from "../../../prompts/place";
import type { Ask } from "../../../providers/answer";
import { type ModelSpec, resolveModel } from "../../../providers/settings/resolve";
import type { Overrides, Usage } from "../../../runs/events";
import type { BareSuite } from "../../../suite/bare";
import { withAttachments } from "../../../suite/cases/attachments";
import { withTeacher } from "../../../suite/models";
import { draftingTargetOf, GENERAL_RULE } from "../fit-to-suite";
import { inferTaskProfile, PROFILE_TRIES } from "../task-profile";
import { type AnswerForm, teach } from "../teach";
import { agrees, answerFormOf, withoutProse } from "./answer-form";
import { type LabellingPool, poolOf, sampleOf } from "./pool";
import { teacherRequestOf } from "./teacher-request";

export interface LabellingOptions {
  count: number;
  teacher?: string;
  cache: boolean;
  overrides?: Overrides;
}

export interface Labelled {
  /** Each case's columns. */
  cases: JsonObject[];
  /** What a file holds for them. A recorded call is written whole, so that it can still be replayed. */
  rows: JsonObject[];
  /** The rows that the suite has labels for. A file that replaces the suite's data must hold them too. */
  ownRows: JsonObject[];
  /** The keys that the suite needs to score the rows, given the file that they are written to. */
  settingsFor(file: string): Record<string, Json | undefined>;
  /** What was done, in a sentence. */
  summary: string;
  /** What went wrong, and what was left out. */
  notices: string[];
  interrupted: boolean;
  usage: Usage;
}

/** With no logged replies, the teacher answers this many cases to show what kind of answer the prompt gets. */
const PROBES = 5;
const CHECKS = { label: "normalized", short: "normalized", json: "fields", calls: "tool-calls" };

/**
 * Picks a diverse sample of a suite's cases, and has the teacher label it. Free text gets criteria in place of labels.
 * No file is written. `undefined` if the user declined the model.
 */
export async function label(file: string, options: LabellingOptions, shell: Shell): Promise<Labelled | undefined> {
  const { overrides = {}, cache } = options;
  const tell = (message: string): void => shell.interaction.report?.({ kind: "step", message });
  tell("Picking a diverse sample");
  const pool = await poolOf(file, { trusted: shell.platform.defaults.trusted, overrides });
  const { suite } = pool;
  const key = (["program", "steps"] as const).find((each) => suite.settings[each]);
  if (key)
    throw new Problem(
      `A teacher answers one request, and "${key}" makes several. Record the application, and label one prompt's calls.`,
      suite.at(key),
    );
  const sample = sampleOf(pool, options.count);
  if (sample.length === 0) throw new Problem("Every case of the log is labelled already.", suite.at("unlabelled"));
  const teacher = teacherOf(suite, options, shell);
  const task = {
    models: { roles: { synthesizer: teacher } },
    calls: sample.length + PROBES + PROFILE_TRIES,
    suite,
    cache,
  };

  const done = await runTask(task, shell, async (askerFor) => {
    const ask = askerFor("synthesizer");
    const sent = await withFiles(suite, sample);
    const form = await formOf(pool, sent, ask);
    const answers = new Map<Case, Json>();
    let answered = 0;
    const answer = async (on: Case, at: number): Promise<void> => {
      const request = teacherRequestOf(suite.program, sent[at] ?? on);
      const given = request && (await teach(request, form, suite.settings.objective, ask));
      if (given !== undefined) answers.set(on, isObject(given) ? withoutProse(given) : given);
      tell(`Labelled ${++answered} of ${count(sample.length, "case")}`);
    };
    const asked = form.answer === "text" ? [] : sample;
    return { form, answers, cause: await together(asked.map(answer)).then(() => undefined, interruptionIn) };
  });
  if (!done) return undefined;

  const { form, answers, cause } = done.value;
  const isText = form.answer === "text";
  const why = cause ?? `${teacher.name} gave no answer that could be used, or could not be shown a call's images.`;
  if (!isText && answers.size === 0) throw new Stopped(`No case was labelled. ${why}`);
  const added = sample.map((on) => (isText ? {} : labelColumnsOf(pool, on, answers.get(on))));
  const constants = Object.keys(suite.settings.values ?? {});
  const columnsOf = ({ values }: Case, more: JsonObject | undefined): JsonObject => ({
    ...Object.fromEntries(Object.entries(values).filter(([column]) => !constants.includes(column))),
    ...more,
  });
  const rowOf = (on: Case, more: JsonObject | undefined): JsonObject =>
    on.call ? lineOf(on.call, more) : columnsOf(on, more);
  const disputed = added.filter((columns) => columns[DIFFICULTY.column] === DIFFICULTY.disputed).length;
  const isOwnTeacher = !isText && teacher.name === (suite.models.roles.task?.name ?? shell.platform.defaults.model);
  return {
    cases: sample.map((on, at) => columnsOf(on, added[at])),
    rows: sample.map((on, at) => rowOf(on, added[at])),
    ownRows: pool.labelled.map((on) => rowOf(on, { [answerColumnOf(suite)]: on.expected ?? "" })),
    settingsFor: (out) => ({ ...pool.settings, ...dataSettings(suite, out), ...scoringSettings(pool, form) }),
    summary: isText
      ? `The replies are free text, so ${teacher.name} drafted criteria for ${count(sample.length, "case")} in place of labels.`
      : `${teacher.name} labelled ${count(answers.size, "case")}${disputed > 0 ? `, and disputes the earlier reply to ${disputed}` : ""}.`,
    notices: [
      ...suite.notices,
      ...(sample.length < options.count ? [`There are only ${count(sample.length, "different case")} to pick.`] : []),
      ...(!isText && answers.size < sample.length
        ? [`No label was given to ${count(sample.length - answers.size, "case")}. ${why}`]
        : []),
      ...(isOwnTeacher
        ? ['The task model labelled its own cases, so its mistakes look right. Name a stronger "teacher".']
        : []),
    ],
    interrupted: cause !== undefined,
    usage: done.usage,
  };
}

/** The cases as they are sent, with a mark in place of each file's name. */
async function withFiles(suite: BareSuite, cases: Case[]): Promise<Case[]> {
  const rows = suite.replays ? [] : await withAttachments(suite, cases, suite.shown);
  return cases.map((on, at) => ({ ...on, files: rows[at]?.files, values: rows[at]?.values ?? on.values }));
}

/** The suite's teacher, or else its reflector, which is the strong model that it has. */
function teacherOf(suite: BareSuite, { teacher, overrides = {} }: LabellingOptions, { platform }: Shell): ModelSpec {
  const named = withTeacher(suite, overrides, teacher);
  const role = !named && (suite.settings.reflector ?? platform.defaults.roles?.reflector) ? "reflector" : "synthesizer";
  return resolveModel(role, named ?? suite.models, platform.defaults, platform);
}

/** Replies show most kinds of answer for free. Where they read as free text, the teacher reads the prompt. */
async function formOf(
  { suite, cases, replyTo }: LabellingPool,
  sample: readonly Case[],
  ask: Ask,
): Promise<AnswerForm> {
  const logged = cases.flatMap((on) => replyTo(on) ?? []);
  const requests = sample
    .slice(0, logged.length > 0 ? 0 : PROBES)
    .flatMap((on) => teacherRequestOf(suite.program, on) ?? []);
  const probed = (await together(requests.map(ask))).map(({ text, calls = [] }) => ({
    text,
    tools: calls.map(({ name }) => name),
  }));
  const form = answerFormOf([...logged, ...probed]);
  if (form) return form;
  const target = draftingTargetOf({ ...suite, cases: [], splits: undefined }, suite.settings.objective);
  const profile = await inferTaskProfile(target, ask, suite.settings.seed);
  return profile.answer === "text" ? profile : { ...profile, rules: [] };
}

/** A logged reply stays a baseline, even in a suite that took it for the answer. */
function answerColumnOf({ answer }: BareSuite): string {
  return loggedReplyColumn([answer]) || /[.[]/.test(answer) ? "expected" : answer;
}

function labelColumnsOf(
  { suite, replyColumn, replyTo }: LabellingPool,
  on: Case,
  answer: Json | undefined,
): JsonObject {
  const before = replyTo(on);
  const doubt = answer === undefined ? DIFFICULTY.unchecked : before && !agrees(before, answer) && DIFFICULTY.disputed;
  return {
    ...(replyColumn === undefined && before?.text && { [REPLY]: before.text }),
    [answerColumnOf(suite)]: answer ?? "",
    [LABELLED_BY.column]: LABELLED_BY.model,
    [DIFFICULTY.column]: doubt || DIFFICULTY.usual,
  };
}

function dataSettings(
  { file, settings: { data, unlabelled } }: BareSuite,
  out: string,
): Record<string, Json | undefined> {
  return {
    data: relativePath(path.dirname(file), path.resolve(out)),
    unlabelled: unlabelled ?? (typeof data === "string" ? data : undefined),
  };
}

function scoringSettings(
  { suite, replyColumn }: LabellingPool,
  { answer, rules }: AnswerForm,
): Record<string, Json | undefined> {
  const { checks, expected, rules: ownRules } = suite.settings;
  if (answer !== "text")
    return { expected: expected && answerColumnOf(suite), checks: checks ? undefined : [CHECKS[answer]] };
  if (checks ?? ownRules) return {};
  const criteria = rules.length > 0 ? rules : [GENERAL_RULE];
  return replyColumn === undefined
    ? { rules: criteria }
    : { checks: [{ type: "llm-pairwise", against: replyColumn, value: bulleted(criteria) }] };
}
