import { asText, type Json, parsedIfStructure } from "../../base/json";
import { groupBy, sum } from "../../base/lists";
import { Problem, suggest } from "../../base/problem";
import { CALLS, type Case } from "../../cases/case";
import { REPLY } from "../../cases/recorded/line";
import { type Check, type CheckGroup, columnsIn, type SuiteCheck, valueFor } from "../../checks/check";
import { defaultChecks, kindOf } from "../../checks/table";
import { unknownName } from "../../checks/unknown-name";
import type { CheckSetting } from "../schema/checks";
import type { SuiteFile } from "../schema/parse";
import { checksOfRules } from "./rules";
import { asCaseCheck, type CheckEnvironment, validateCheck } from "./validate";

interface ChecksInput extends CheckEnvironment {
  cases: readonly Case[];
  columns: readonly string[];
}

/** A suite's checks, then its rules, then the per-case checks. Each is validated here, before any model call. */
export function checksOf(suite: SuiteFile, known: ChecksInput): Check[] {
  const { cases, columns } = known;
  const groups = [...checksOfRules(suite.settings, cases), ...groupsOf(known)];
  if ("rows" in suite) return groups;
  const settings = suite.settings.align
    ? (suite.settings.checks ?? [{ type: "choice", costs: suite.settings.align.costs }])
    : suite.settings.checks;
  const noAnswers = `No case has an expected answer. Add a column "expected", or name the column that has them with "expected: COLUMN" (there are: ${columns.join(", ")})`;
  if (!settings) {
    const checks = [...usualChecks(suite, known), ...groups];
    if (checks.length > 0) return checks;
    throw new Problem(
      `${noAnswers}, or add "rules", or a check that needs none, such as llm-rubric. "burnish label" has a teacher label a sample.`,
      suite.at("data"),
    );
  }

  const checks = settings.map((setting, at) => {
    const check = checkOf(setting, settings, cases);
    const where = suite.settings.checks ? suite.at("checks", at) : suite.at("align");
    const error = validateCheck(asCaseCheck(setting, ""), known) ?? unknownIn(setting, check, known);
    if (error) throw new Problem(`${setting.type}: ${error}`, where);
    if (!cases.some((each) => valueFor(check, each) !== undefined)) {
      const none = cases.every((each) => check.appliesTo?.(each) === false);
      throw new Problem(
        none ? `No case has the values in "when". Correct them.` : `${noAnswers}, or give "${setting.type}" a "value".`,
        where,
      );
    }
    for (const each of cases) {
      const value = valueFor(check, each);
      const unfit = value === undefined || value === check.value ? undefined : check.kind.validateValue?.(value);
      if (unfit) throw new Problem(`${setting.type} cannot score this case. ${unfit}`, each.location);
    }
    return check;
  });
  if (groups.length === 0 && checks.every(({ weight, weightOn, gate }) => weight === 0 && !weightOn && !gate))
    throw new Problem("Every check has weight 0. Raise the weight of one.", suite.at("checks"));
  return [...checks, ...groups];
}

/** The checks of a suite that names none. */
function usualChecks({ settings }: SuiteFile, { cases, columns }: ChecksInput): SuiteCheck[] {
  const of = (type: string, value?: Json): SuiteCheck => ({ name: type, kind: kindOf(type), weight: 1, value });
  const answered = settings.trigger ? [of("normalized")] : defaultChecks(cases);
  const called = (settings.tools || cases.some(({ call }) => call?.request.tools)) &&
    columns.includes(CALLS) && {
      ...of("tool-calls", `{{${CALLS}}}`),
      appliesTo: ({ values }: Case) => values[CALLS] !== undefined,
    };
  const isRewarded =
    settings.program && answered.length === 0 && !settings.rules && cases.every(({ grading }) => !grading);
  const usual = [...answered, ...(called ? [called] : []), ...(isRewarded ? [of("reward", null)] : [])];
  const isUnscored =
    usual.length === 0 && !settings.rules && !settings.flavours && cases.every(({ grading }) => !grading);
  return isUnscored && hasFreeTextReplies(cases)
    ? [{ ...of("llm-pairwise", null), options: { against: REPLY } }]
    : usual;
}

/** The default check takes a list in any order, which would pass a wrong ranking or a wrong sort. */
export function listOrderNotices({ settings }: SuiteFile, cases: readonly Case[], checks: readonly Check[]): string[] {
  const hasOrder = ({ expected = null }: Case): boolean => {
    const answer = parsedIfStructure(expected);
    return Array.isArray(answer) && answer.length > 1;
  };
  const isDefault = !settings.checks && checks.some(({ kind }) => kind === kindOf("fields"));
  return isDefault && cases.some(hasOrder)
    ? ['Answers that are lists match in any order. If order counts, set "checks: [{ type: fields, ordered: true }]".']
    : [];
}

/** A label or an object has one right value, which a judge that compares two replies would not know. */
function hasFreeTextReplies(cases: readonly Case[]): boolean {
  const replies = cases.map((on) => (on.call ? cellOf(on, REPLY) : ""));
  return replies.filter((reply) => /^[^{[`].*(?:\s\S+){6}/s.test(reply)).length > replies.length / 2;
}

function cellOf({ values }: Case, column: string): string {
  return asText(values[column] ?? "").trim();
}

function checkOf(setting: CheckSetting, all: readonly CheckSetting[], cases: readonly Case[]): SuiteCheck {
  const { type, when, weightBy } = setting;
  const kind = kindOf(type);
  const sameType = all.filter((other) => other.type === type);
  const name = setting.name ?? (sameType.length > 1 ? `${type} ${sameType.indexOf(setting) + 1}` : type);
  const { value, weight = 1, threshold, gate, options = {} } = asCaseCheck(setting, name);
  return {
    ...{ name, kind, weight, threshold, gate },
    options: { ...kind.inferOptions?.(options, cases), ...options },
    value: value ?? (kind.valueIsOptional ? null : undefined),
    appliesTo:
      when && ((on) => Object.entries(when).every(([column, wanted]) => [wanted].flat().includes(cellOf(on, column)))),
    weightOn:
      weightBy &&
      ((on) =>
        Object.entries(weightBy).flatMap(([column, weights]) =>
          Object.entries(weights).filter(([category]) => category === cellOf(on, column)),
        )[0]?.[1]),
  };
}

/** An error message if the check names a column, a category or a label that no case has. */
function unknownIn(
  { when = {}, weightBy = {} }: CheckSetting,
  check: SuiteCheck,
  { cases, columns }: ChecksInput,
): string | undefined {
  const known = [...new Set([...columns, "expected", ...Object.keys(cases[0]?.values ?? {})])];
  const unfilled = check.kind.permission ? undefined : columnsIn(check.value).find(({ name }) => !known.includes(name));
  if (unfilled) return `The cases have no column for ${unfilled.token}. ${suggest(unfilled.name, known)}`;
  const categories = Object.entries(weightBy).map(([column, weights]) =>
    unknownName(Object.keys(weights), [...new Set(cases.map((each) => cellOf(each, column)))], column),
  );

  return (
    unknownName([...Object.keys(when), ...Object.keys(weightBy)], known, "column") ??
    categories.find(Boolean) ??
    check.kind.validateOptions?.(check.options ?? {}, known)
  );
}

/** One group for each name among the checks that the cases bring themselves. */
function groupsOf(known: ChecksInput): CheckGroup[] {
  const groups = new Map<string, CheckGroup["kind"]>();
  for (const { grading, location } of known.cases) {
    for (const [name, checks] of groupBy(grading?.checks ?? [], (check) => check.name)) {
      for (const check of checks) {
        const lacksValue = check.value === undefined && !kindOf(check.type).valueIsOptional;
        const error = lacksValue ? 'Give it a "value".' : validateCheck(check, known);
        if (error) throw new Problem(`${check.type} cannot score this case. ${error}`, location);
      }
      const calls = sum(checks.map(({ type, options }) => (kindOf(type).judgeCalls ?? 0) * (options?.votes ?? 1)));
      const { judgeCalls = 0, embeds } = groups.get(name) ?? {};
      groups.set(name, {
        judgeCalls: Math.max(calls, judgeCalls),
        embeds: embeds || checks.some(({ type }) => kindOf(type).embeds),
      });
    }
  }
  return [...groups].map(([name, kind]) => ({ name, kind }));
}
