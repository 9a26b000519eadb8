import { Problem, suggest } from "../base/problem";
import type { Case } from "../cases/case";
import { type Check, valueFor } from "../checks/check";
import { CHECK_KINDS, defaultChecks } from "../checks/table";
import { placeholdersIn } from "../prompts/template";
import type { CheckSetting } from "./check-schema";
import type { SuiteFile } from "./settings";

/** A suite's checks. Whatever is wrong with one is found here, before any call is paid for. */
export function checksOf(suite: SuiteFile, cases: readonly Case[], columns: readonly string[]): Check[] {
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
    const fault = check.kind.faultIn?.(check.value) ?? unknownColumn(check, columns);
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

function checkOf(setting: CheckSetting, all: readonly CheckSetting[]): Check {
  const { type, value, weight = 1 } = setting;
  const kind = CHECK_KINDS.get(type);
  if (!kind) throw new Error(`The schema let the check "${type}" through.`);
  const sameType = all.filter((other) => other.type === type);
  const name = setting.name ?? (sameType.length > 1 ? `${type} ${sameType.indexOf(setting) + 1}` : type);
  return { name, kind, weight, value: value ?? undefined };
}

function unknownColumn({ value }: Check, columns: readonly string[]): string | undefined {
  const known = [...columns, "expected"];
  const unknown = placeholdersIn(typeof value === "string" ? value : "").find(
    ({ name, double }) => double && !known.includes(name),
  );
  return unknown && `The cases have no column for ${unknown.token}. ${suggest(unknown.name, known)}`;
}
