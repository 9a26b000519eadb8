import type { Json, JsonObject } from "../../base/json";
import { Problem } from "../../base/problem";
import { bulleted } from "../../base/text/wording";
import { type Case, WRITTEN_BY } from "../../cases/case";
import { labelsOf } from "../../cases/labels";
import { DIFFICULTY } from "../../cases/provenance";
import { splitCases } from "../../cases/split";
import { asObject } from "../../checks/json/fields";
import type { BareSuite } from "../../suite/bare";
import { allRulesOf } from "../../suite/checks/flavours";
import { PROGRAM_KEYS } from "../../suite/programs";
import type { DraftedCase } from "./cases";
import type { DraftingTarget, TaskProfile } from "./task-profile";

/**
 * Connects drafting to a suite: what the suite already says about its task, and the rows and settings that drafts add.
 */

const SAMPLES_SHOWN = 3;
export const GENERAL_RULE = "The reply does what the prompt asks, and nothing else.";

export function runsProgram({ settings }: BareSuite): boolean {
  return PROGRAM_KEYS.some((key) => key !== "schema" && settings[key] !== undefined);
}

export function draftingTargetOf(suite: BareSuite, intent: string | undefined): DraftingTarget {
  const { parts, cases, splits, settings } = suite;
  const fields = suite.fields.filter((field) => !Object.hasOwn(settings.flavours ?? {}, field));
  if (fields.length === 0)
    throw new Problem(
      'Nothing of a case would reach the model. Use a column in the prompt, or name one as "input".',
      suite.at("data"),
    );
  const own = cases.filter(({ group }) => group === undefined);
  // Only training cases are shown as samples. Drafts modelled on a held-out case would leak that case to the search.
  const train = splits ? own.filter(({ id }) => splits[id] === "train") : splitCases(own, settings.seed).train;
  const samples = train
    .slice(0, SAMPLES_SHOWN)
    .map(({ values }) => Object.fromEntries(fields.map((field) => [field, values[field] ?? ""])));
  const asked = settings.trigger ? "Does a request call for the skill that is described here?\n\n" : "";
  const prompt = asked + parts.map(({ name, text }) => (parts.length > 1 ? `[${name}]\n${text}` : text)).join("\n\n");
  return { prompt, intent, fields, samples };
}

/** Corrects the model's reading of the prompt with what the suite and its cases already show. */
export function fitToSuite(profile: TaskProfile, suite: BareSuite): TaskProfile {
  const { cases, settings } = suite;
  const own = cases.filter(({ group }) => group === undefined);
  const answers = own.flatMap(({ expected }) => (expected === undefined ? [] : [expected]));
  const labels = labelsOf(own) ?? [];
  const ruled = allRulesOf(settings).length > 0;
  const rules = ruled ? (settings.rules ?? []) : profile.rules;
  if (settings.trigger)
    return { ...profile, rules, answer: "label", labels: labels.length > 0 ? labels : ["yes", "no"] };
  if (runsProgram(suite) && labels.length === 0) return { ...profile, rules, answer: "text", labels };
  if (answers.some(asObject) || (settings.schema && own.length === 0))
    return { ...profile, rules, answer: "json", labels: [] };
  if (labels.length > 0) return { ...profile, rules, answer: "label", labels };
  if (answers.length > 0)
    return { ...profile, rules, answer: profile.answer === "text" && ruled ? "text" : "short", labels };
  return ruled || own.length > 0 ? { ...profile, rules, answer: "text", labels } : profile;
}

export function caseOf({ order, values }: DraftedCase, { settings, file }: BareSuite): Case {
  return {
    id: 0,
    values: { ...settings.values, ...order.combination, ...values },
    input: "",
    expected: undefined,
    location: { file },
  };
}

/** With `isUnchecked`, `expected` is only the label that the case was written for. */
export function rowOf(
  { order, values }: DraftedCase,
  expected: Json,
  isUnchecked: boolean,
  { answer }: BareSuite,
): JsonObject {
  const isDisputed = order.label !== undefined && expected !== order.label;
  const doubt = isUnchecked ? DIFFICULTY.unchecked : isDisputed ? DIFFICULTY.disputed : undefined;
  return {
    ...order.combination,
    ...values,
    ...(expected !== null && { [answer]: expected }),
    [DIFFICULTY.column]: doubt ?? (order.hard ? "hard" : DIFFICULTY.usual),
    [WRITTEN_BY.column]: WRITTEN_BY.model,
  };
}

/**
 * The suite keys that score the drafts. Where a case has one right answer, a check compares with that answer, and the
 * rules only guide the reflector.
 */
export function settingsFor(
  { answer, rules }: TaskProfile,
  { settings, cases }: BareSuite,
  taught: boolean,
): Record<string, Json | undefined> {
  if (cases.some(({ group }) => group === undefined)) return {};
  if (answer === "text") {
    const lacksRules = allRulesOf(settings).length === 0 && !settings.checks;
    return {
      rules: lacksRules ? (rules.length > 0 ? rules : [GENERAL_RULE]) : undefined,
      checks: taught && !settings.checks ? ["factuality"] : undefined,
    };
  }
  return {
    background: settings.background === undefined && rules.length > 0 ? bulleted(rules) : undefined,
    checks: settings.checks ? undefined : [answer === "json" ? "fields" : "normalized"],
  };
}
