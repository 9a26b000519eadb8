import { asText, type JsonObject } from "../../base/json";
import { bulleted } from "../../base/text/wording";

/**
 * A suite's rules and flavours. A level, such as `audience`, has several flavours, such as `child`, each with its own
 * rules: `{ audience: { child: [rule, …] } }`.
 */
export interface RuleSet {
  rules?: readonly string[];
  flavours?: Readonly<Record<string, Readonly<Record<string, readonly string[]>>>>;
}

/** One flavour of each level. */
export type FlavourCombination = Record<string, string>;

/** Every combination of flavours. With no levels, there is a single empty combination. */
export function combinationsOf({ flavours = {} }: RuleSet): FlavourCombination[] {
  return Object.entries(flavours).reduce<FlavourCombination[]>(
    (soFar, [level, named]) => soFar.flatMap((each) => Object.keys(named).map((name) => ({ ...each, [level]: name }))),
    [{}],
  );
}

export function combinationIn(values: JsonObject, { flavours = {} }: RuleSet): FlavourCombination {
  return Object.fromEntries(Object.keys(flavours).map((level) => [level, asText(values[level] ?? "").trim()]));
}

export function rulesFor(combination: FlavourCombination, { rules = [], flavours = {} }: RuleSet): string[] {
  const own = Object.entries(flavours).flatMap(([level, named]) =>
    Object.entries(named).flatMap(([name, each]) => (name === combination[level] ? each : [])),
  );
  return [...new Set([...rules, ...own])];
}

export function allRulesOf({ rules = [], flavours = {} }: RuleSet): string[] {
  return [...new Set([...rules, ...Object.values(flavours).flatMap((named) => Object.values(named).flat())])];
}

/** Every rule, under the flavour that it holds for. */
export function formatRules({ rules = [], flavours = {} }: RuleSet): string {
  const own = Object.entries(flavours).flatMap(([level, named]) =>
    Object.entries(named).flatMap(([name, each]) =>
      each.length > 0 ? `When the ${level} is ${name}:\n${bulleted(each)}` : [],
    ),
  );
  return [...(rules.length > 0 ? [`In every reply:\n${bulleted(rules)}`] : []), ...own].join("\n\n");
}

/**
 * A first system prompt for all combinations, with a variable for each level. No model writes it, so no rule can be
 * lost.
 */
export function firstPrompt(ruleSet: RuleSet): string {
  const levels = Object.keys(ruleSet.flavours ?? {}).map((level) => `the ${level} is {{${level}}}`);
  const now = levels.length > 0 ? `\n\nIn this conversation ${levels.join(", and ")}.` : "";
  return `You are an assistant. Keep these rules.\n\n${formatRules(ruleSet)}${now}\n`;
}
