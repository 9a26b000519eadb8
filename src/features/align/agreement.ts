import { sum } from "../../base/lists";
import { count } from "../../base/text/wording";
import type { RunView } from "../../runs/view";
import { isSearch } from "../../runs/view";

/** How often each true label, a row, got each label, a column. The last column counts answers that were not a label. */
export type Confusion = readonly (readonly number[])[];

export interface Agreement {
  cases: number;
  accuracy: number;
  /** Cohen's. `null` where both raters always gave the same single label, so that chance explains all agreement. */
  kappa: number | null;
  /** By label. `null` for a label that neither rater gave. */
  f1: (number | null)[];
}

export function confusionOf(
  pairs: readonly (readonly [truth: string, given: string | undefined])[],
  labels: readonly string[],
): number[][] {
  const countOf = (truth: string, given: string | undefined): number =>
    pairs.filter((pair) => pair[0] === truth && pair[1] === given).length;
  return labels.map((truth) => [...labels, undefined].map((given) => countOf(truth, given)));
}

export function agreementOf(confusion: Confusion): Agreement {
  const labels = confusion.map((row, at) => ({
    hits: row[at] ?? 0,
    truly: sum(row),
    given: sum(confusion.map((other) => other[at] ?? 0)),
  }));
  const cases = sum(labels.map(({ truly }) => truly));
  const accuracy = sum(labels.map(({ hits }) => hits)) / cases;
  const chance = sum(labels.map(({ truly, given }) => truly * given)) / cases ** 2;
  return {
    cases,
    accuracy,
    kappa: chance < 1 ? (accuracy - chance) / (1 - chance) : null,
    f1: labels.map(({ hits, truly, given }) => (truly + given === 0 ? null : (2 * hits) / (truly + given))),
  };
}

/** Spearman's ρ, in which ties share their mean rank. `null` if either side does not vary. */
export function rankCorrelation(one: readonly number[], other: readonly number[]): number | null {
  const centred = (values: readonly number[]): number[] => {
    const sorted = values.toSorted((a, b) => a - b);
    const [last, first] = [
      new Map(sorted.map((value, at) => [value, at])),
      new Map(sorted.map((value, at) => [value, at] as const).reverse()),
    ];
    return values.map((value) => ((first.get(value) ?? 0) + (last.get(value) ?? 0) - values.length + 1) / 2);
  };
  const dot = (a: readonly number[], b: readonly number[]): number => sum(a.map((value, at) => value * (b[at] ?? 0)));
  const [x, y] = [centred(one), centred(other)];
  const spread = Math.sqrt(dot(x, x) * dot(y, y));
  return spread === 0 ? null : dot(x, y) / spread;
}

export function decimals(value: number | null | undefined, places = 2): string {
  return value === null || value === undefined ? "–" : value.toFixed(places);
}

/** A table for people, with a column for each judge that is given. */
export function agreementRows(labels: readonly string[], judges: readonly Confusion[], places = 2): string[][] {
  const all = judges.map(agreementOf);
  return [
    ["Accuracy", ...all.map(({ accuracy }) => decimals(accuracy, places))],
    ["Cohen's κ", ...all.map(({ kappa }) => decimals(kappa, places))],
    ...labels.map((label, at) => [`F1 of ${label}`, ...all.map(({ f1 }) => decimals(f1[at], places))]),
  ];
}

/**
 * A confusion matrix as a table with a heading row. The column for answers that were not a label is shown only if there
 * were some.
 */
export function confusionRows(labels: readonly string[], confusion: Confusion, corner: string): string[][] {
  const columns = confusion.some((row) => row.at(-1)) ? [...labels, "no label"] : labels;
  return [
    [corner, ...columns],
    ...labels.map((label, at) => [label, ...columns.map((_, column) => String(confusion[at]?.[column] ?? 0))]),
  ];
}

/** What the panel and the terminal show of a judge's alignment. */
export function agreementTables({ agreement, started }: RunView): { title: string; rows: string[][] }[] {
  const last = agreement?.judges.at(-1);
  if (!agreement || !last) return [];
  const { labels, judges, metrics } = agreement;
  const on = count(agreementOf(last.confusion).cases, isSearch(started) ? "held-out case" : "case");
  const names = judges.map(({ candidate }) => (candidate === 0 ? "your judge" : `candidate ${candidate}`));
  const tracking = metrics && {
    title: `How ${count(metrics.cases, "label")} rank with each metric`,
    rows: [
      ["metric", `Spearman's ρ, towards ${metrics.towards}`],
      ...metrics.correlations.map(({ name, rho }) => [name, decimals(rho)]),
    ],
  };
  return [
    {
      title: `Agreement on ${on}`,
      rows: [
        ["", ...names],
        ...agreementRows(
          labels,
          judges.map(({ confusion }) => confusion),
        ),
      ],
    },
    { title: `Confusions of ${names.at(-1)}`, rows: confusionRows(labels, last.confusion, "people ↓ judge →") },
    ...(tracking ? [tracking] : []),
  ];
}
