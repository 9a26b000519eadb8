import { asText } from "../../base/json";
import type { Case } from "../../cases/case";
import { answerOf } from "../../cases/labels";
import { labelIn } from "../../checks/answers/choice";
import { MEASURES } from "../../checks/metrics/reference-metrics";
import type { EventOf } from "../../runs/events";
import type { Journal } from "../../runs/journal";
import { labelsIn, scoresOf } from "../../suite/checks/aligned";
import type { Suite } from "../../suite/suite";
import { confusionOf, rankCorrelation } from "./agreement";

/**
 * In a suite that aligns a judge, records each candidate's agreement with the labels, over the cases that every
 * candidate scored.
 */
export function reportAgreement(
  suite: Suite,
  journal: Journal,
  candidates: readonly number[],
  cases: readonly Case[],
): void {
  if (!suite.settings.align) return;
  const labels = labelsIn(suite.cases);
  const outputOf = (id: number, on: Case): string | undefined => {
    const result = journal.view.candidates.get(id)?.results.get(on.id);
    return result?.error === null ? (result.output ?? "") : undefined;
  };
  const shared = cases.filter(
    (on) => on.expected !== undefined && candidates.every((id) => outputOf(id, on) !== undefined),
  );
  if (shared.length === 0) return;
  const judges = [...new Set(candidates)].map((candidate) => ({
    candidate,
    confusion: confusionOf(
      shared.map((on) => [answerOf(on), labelIn(outputOf(candidate, on) ?? "", labels)]),
      labels,
    ),
  }));
  journal.emit({ type: "agreement", labels, judges, metrics: metricsOf(suite, labels) });
}

/**
 * How well each cheap metric ranks with the labels. The search never sees the metrics, so every labelled case is used.
 * `undefined` if the labels have no order.
 */
function metricsOf(suite: Suite, labels: readonly string[]): EventOf<"agreement">["metrics"] {
  const { output, reference } = suite.settings.align ?? {};
  const numeric = labels.every((label) => Number.isFinite(Number(label)));
  const worth =
    scoresOf(suite) ??
    (numeric || labels.length === 2 ? Object.fromEntries(labels.map((label, at) => [label, at])) : undefined);
  if (output === undefined || !worth) return undefined;
  const rows = suite.cases.filter(({ expected }) => expected !== undefined);
  const cell = ({ values }: Case, column: string): string => asText(values[column] ?? "");
  const measures: [string, (on: Case) => number][] = [["length", (on) => cell(on, output).length]];
  for (const [name, { measure }] of reference === undefined ? [] : Object.entries(MEASURES))
    measures.push([name, (on) => measure(cell(on, output), [cell(on, reference ?? "")])]);
  const truth = rows.map((on) => worth[answerOf(on)] ?? 0);
  return {
    cases: rows.length,
    towards: labels.toSorted((a, b) => (worth[b] ?? 0) - (worth[a] ?? 0))[0] ?? "",
    correlations: measures
      .map(([name, measure]) => ({ name, rho: rankCorrelation(rows.map(measure), truth) }))
      .sort((a, b) => Math.abs(b.rho ?? 0) - Math.abs(a.rho ?? 0)),
  };
}
