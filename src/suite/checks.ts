import { groupBy, sum } from "../base/lists";
import { Problem, suggest } from "../base/problem";
import type { Case } from "../cases/case";
import { type Check, type CheckGroup, columnsIn, type SuiteCheck, valueFor } from "../checks/check";
import { defaultChecks, kindOf } from "../checks/table";
import type { CheckSetting } from "./check-schema";
import type { SuiteFile } from "./settings";

/** A suite's checks. Whatever is wrong with one is found here, before any call is paid for. */
export function checksOf(suite: SuiteFile, cases: readonly Case[], columns: readonly string[]): Check[] {
  if (cases.some(({ grading }) => grading)) return groupsOf(cases);
  const answers = cases.flatMap(({ expected }) => (expected === undefined ? [] : [expected]));
  const settings = suite.settings.checks;
  const noAnswers = `No case has an expected answer. Add a column "expected", or name the column that has them with "expected: COLUMN" (there are: ${columns.join(", ")})`;
  if (!settings) {
    if (answers.length === 0)
      throw new Problem(`${noAnswers}, or add a check that needs none, such as llm-rubric.`, suite.at("data"));
    return defaultChecks(answers);
  }

  const checks = settings.map((setting, at) => {
    const check = checkOf(setting, settings);
    const fault = faultIn(setting) ?? unknownColumn(check, columns);
    if (fault) throw new Problem(`${setting.type}: ${fault}`, suite.at("checks", at));
    if (!cases.some((each) => valueFor(check, each) !== undefined)) {
      throw new Problem(`${noAnswers}, or give "${setting.type}" a "value".`, suite.at("checks", at));
    }
    for (const each of cases) {
      const value = valueFor(check, each);
      const unfit = value === undefined || value === check.value ? undefined : check.kind.faultIn?.(value);
      if (unfit) throw new Problem(`${setting.type} cannot score this case. ${unfit}`, each.location);
    }
    return check;
  });
  if (checks.every(({ weight }) => weight === 0))
    throw new Problem("Every check has weight 0. Give one more.", suite.at("checks"));
  return checks;
}

function checkOf(setting: CheckSetting, all: readonly CheckSetting[]): SuiteCheck {
  const { type, value, weight = 1, threshold } = setting;
  const kind = kindOf(type);
  const sameType = all.filter((other) => other.type === type);
  const name = setting.name ?? (sameType.length > 1 ? `${type} ${sameType.indexOf(setting) + 1}` : type);
  return { name, kind, weight, threshold, value: value ?? (kind.valueIsOptional ? null : undefined) };
}

function faultIn({ type, value, threshold = 0 }: CheckSetting): string | undefined {
  const kind = kindOf(type);
  if (threshold > 1 && !kind.readsThreshold)
    return 'Its "threshold" is the least score that passes. Give one from 0 to 1.';
  return kind.faultIn?.(value ?? undefined);
}

function unknownColumn({ value }: SuiteCheck, columns: readonly string[]): string | undefined {
  const known = [...columns, "expected"];
  const unknown = columnsIn(value).find(({ name }) => !known.includes(name));
  return unknown && `The cases have no column for ${unknown.token}. ${suggest(unknown.name, known)}`;
}

/** One group for each name among the checks that the cases bring themselves. */
function groupsOf(cases: readonly Case[]): CheckGroup[] {
  const mostCalls = new Map<string, number>();
  for (const { grading, location } of cases) {
    for (const [name, checks] of groupBy(grading?.checks ?? [], (check) => check.name)) {
      for (const check of checks) {
        const lacksValue = check.value === undefined && !kindOf(check.type).valueIsOptional;
        const fault = lacksValue ? 'Give it a "value".' : faultIn(check);
        if (fault) throw new Problem(`${check.type} cannot score this case. ${fault}`, location);
      }
      const calls = sum(checks.map(({ type }) => kindOf(type).judgeCalls ?? 0));
      mostCalls.set(name, Math.max(calls, mostCalls.get(name) ?? 0));
    }
  }
  return [...mostCalls].map(([name, judgeCalls]) => ({ name, kind: { judgeCalls } }));
}
