import path from "node:path";
import { asText } from "../../base/json";
import { Problem } from "../../base/problem";
import type { AlignedJudge, Case } from "../../cases/case";
import { answerOf } from "../../cases/labels";
import type { Check } from "../../checks/check";
import { unknownName } from "../../checks/unknown-name";
import { resolvePath } from "../../prompts/place";
import { existingFile } from "../cases/data";
import type { SuiteFile } from "../schema/parse";
import type { Suite } from "../suite";

const GOOD = /^(?:yes|true|pass(?:ed)?|good|correct)$/i;
const BAD = /^(?:no|false|fail(?:ed)?|bad|incorrect|wrong)$/i;

export function labelsIn(cases: readonly Case[]): string[] {
  return [...new Set(cases.map(answerOf))].filter(Boolean).sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
}

/** What each label is worth, where the suite says so or the words leave no doubt. */
export function scoresOf({ settings, cases }: Pick<Suite, "settings" | "cases">): Record<string, number> | undefined {
  const labels = labelsIn(cases);
  const plain = labels.every((label) => GOOD.test(label) || BAD.test(label));
  return (
    settings.align?.scores ??
    (plain ? Object.fromEntries(labels.map((label) => [label, Number(GOOD.test(label))])) : undefined)
  );
}

export function refuseBadAlignment(suite: SuiteFile, cases: readonly Case[], columns: readonly string[]): void {
  const { align } = suite.settings;
  if (!align) return;
  const labels = labelsIn(cases);
  const fault =
    unknownName(
      [align.output, align.reference].filter((column) => column !== undefined),
      columns,
      "column",
    ) ??
    (labels.length < 2 || labels.length > 20
      ? `A judge picks among 2 to 20 labels, and the answers have ${labels.length}. Name the column of labels with "expected".`
      : undefined) ??
    (align.scores && labels.some((label) => align.scores?.[label] === undefined)
      ? `"scores" must give one for each label: ${labels.join(", ")}.`
      : undefined);
  if (fault) throw new Problem(fault, suite.at("align"));
}

/** Gives each `llm-aligned` check the prompt of the suite that it names, as that prompt stands now. */
export async function bindJudges(
  suite: SuiteFile,
  checks: readonly Check[],
  cases: readonly Case[],
  load: (file: string) => Promise<Suite>,
): Promise<string[]> {
  const notices: string[] = [];
  for (const [at, { type, value }] of (suite.settings.checks ?? []).entries()) {
    const check = checks[at];
    if (!type.endsWith("llm-aligned") || !check || !("value" in check)) continue;
    if (suite.settings.align)
      throw new Problem(
        "A judge is aligned with labels, not with another judge. Remove this check.",
        suite.at("checks", at),
      );
    const file = existingFile(suite, resolvePath(path.dirname(suite.file), asText(value ?? "")), ["checks"]);
    const judge = await load(file);
    const aligned = judgeOf(judge);
    const { output, reference } = judge.settings.align ?? {};
    const lacks = (on: Case): string | undefined =>
      judge.program.columns.find(
        (column) =>
          column !== output &&
          column !== "input" &&
          (column === reference ? (on.values[column] ?? on.expected) : on.values[column]) === undefined,
      );
    const lacking = cases.find((on) => check.appliesTo?.(on) !== false && lacks(on));
    if (lacking)
      throw new Problem(
        `The judge of ${path.basename(file)} reads "${lacks(lacking)}", which this case lacks. Add it.`,
        lacking.location,
      );
    check.options = { ...check.options, aligned };
    const [theirs, ours] = [judge.settings.model?.name, suite.settings.judge?.name ?? suite.settings.model?.name];
    if (theirs !== undefined && theirs !== ours)
      notices.push(
        `${path.basename(file)} was aligned on ${theirs}. Make that this suite's "judge", or its agreement may not hold.`,
      );
  }
  return notices;
}

function judgeOf(judge: Suite): AlignedJudge {
  const { output, reference } = judge.settings.align ?? {};
  const scores = scoresOf(judge);
  if (output === undefined || !scores) {
    throw new Problem(
      `To serve as a check, this judge needs "align: { output: COLUMN, scores: { ${labelsIn(judge.cases)
        .slice(0, 20)
        .map((label) => `${label}: …`)
        .join(", ")} } }", with a score from 0 to 1 for each label.`,
      judge.at("align"),
    );
  }
  return {
    scores,
    messagesFor(text, on) {
      const given = { input: on.input, ...(reference && on.expected !== undefined && { [reference]: on.expected }) };
      return judge.program.request({}, { ...on, values: { ...given, ...on.values, [output]: text } }).messages;
    },
  };
}
