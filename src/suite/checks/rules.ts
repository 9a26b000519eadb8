import { Problem, suggest } from "../../base/problem";
import { bulleted } from "../../base/text/wording";
import type { Case } from "../../cases/case";
import type { Rated } from "../../cases/feedback";
import type { SuiteCheck } from "../../checks/check";
import { ruleChecks } from "../../checks/judges/rules";
import type { SuiteSettings } from "../schema";
import { allRulesOf, combinationIn, formatRules, type RuleSet, rulesFor } from "./flavours";

/** What a suite's rules, flavours and feedback add to its cases, its checks and its reflector. */

const COMMENTS_SHOWN = 20;

/** Tags each case with its flavours and its group, by which scores are broken down. */
export function tagged(cases: Case[], ruleSet: RuleSet): Case[] {
  const levels = Object.entries(ruleSet.flavours ?? {});
  return cases.map((each) => {
    if (levels.length === 0 && each.group === undefined) return each;
    const combination = combinationIn(each.values, ruleSet);
    for (const [level, named] of levels) {
      const name = combination[level] ?? "";
      if (name !== "" && !Object.hasOwn(named, name))
        throw new Problem(`The suite has no ${level} "${name}". ${suggest(name, Object.keys(named))}`, each.location);
    }
    const tags = Object.entries({ ...combination, group: each.group ?? combination.group ?? "" });
    return { ...each, tags: Object.fromEntries(tags.filter(([, name]) => name !== "")) };
  });
}

/** A check for each rule that applies to at least one case. */
export function checksOfRules(ruleSet: RuleSet, cases: readonly Case[]): SuiteCheck[] {
  const rulesOn = ({ tags = {} }: Case): string[] => rulesFor(tags, ruleSet);
  const used = allRulesOf(ruleSet).filter((rule) => cases.some((each) => rulesOn(each).includes(rule)));
  return ruleChecks(used, rulesOn);
}

/**
 * What the reflector is told besides the prompt: the suite's `background`, its rules, and the user's comments from the
 * playground.
 */
export function backgroundOf(settings: SuiteSettings, feedback: readonly Rated[]): string | undefined {
  const comments = feedback.flatMap(({ rating, comment }) =>
    comment.trim() === "" ? [] : `Of a reply that they ${rating === "up" ? "liked" : "disliked"}: ${comment.trim()}`,
  );
  const paragraphs = [
    settings.background,
    allRulesOf(settings).length > 0 && `Replies are judged by these rules.\n\n${formatRules(settings)}`,
    comments.length > 0 &&
      `What they said when they tried it:\n${bulleted([...new Set(comments)].slice(-COMMENTS_SHOWN))}`,
  ];
  return paragraphs.filter(Boolean).join("\n\n") || undefined;
}
