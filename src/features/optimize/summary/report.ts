import { tokensOfAll } from "../../../base/text/tokens";
import { count } from "../../../base/text/wording";
import { type Block, changedCasesTable, diffBlocks, sentence, sideEffectsTable } from "../../../jobs/report-blocks";
import { bestOf, changesOf, passed, type RunView, referenceOf, scoreSummaryOf, trendOf } from "../../../runs/view";
import {
  describeContribution,
  heightsOf,
  parametersAdvice,
  scoreBesideErrors,
  scoreText,
} from "../../../runs/view/wording";
import { findingsTables } from "./findings";

export function searchReport(view: RunView): Block[] {
  const findings = findingsTables(view).flatMap(({ title, rows }): Block[] => [
    { kind: "heading", text: title },
    { kind: "table", rows },
  ]);
  return [...winnerOf(view), ...findings, ...(view.started.retest ? [] : searchOf(view))];
}

function winnerOf(view: RunView): Block[] {
  const [best, original] = [bestOf(view), referenceOf(view)];
  if (!best || !original || best === original) return [];
  const heldOut = changesOf(view, best, original).filter((change) => change.case.side === "test");
  const tables = (["broke", "fixed"] as const).flatMap((kind): Block[] => {
    const changed = heldOut.filter((change) => change.kind === kind);
    const cases = count(changed.length, "held-out case");
    const folded =
      kind === "broke"
        ? `It scores lower on ${cases}`
        : `It scores higher on ${cases}, and passes ${changed.filter(({ after }) => passed(after)).length} of them`;
    return changedCasesTable(
      folded,
      changed.map((change) => ({ ...change, on: change.case })),
    );
  });
  const advice = parametersAdvice(best.parameters);
  return [
    ...diffBlocks(view, original.texts, best.texts),
    ...(advice ? [{ kind: "text", text: advice } as const] : []),
    ...sideEffectsTable(view, [
      view.started.baseline ? `yours on ${view.started.baseline.model}` : "yours",
      "the winner",
    ]),
    ...tables,
  ];
}

function searchOf(view: RunView): Block[] {
  const { started, searched, contributions } = view;
  const scores = trendOf(view).flatMap(({ score }) => score ?? []);
  const candidates = [...view.candidates.values()].map((each) => [
    `${each.id}${each === bestOf(view) ? " (best)" : ""}`,
    each.state === "pooled" ? scoreBesideErrors(started, scoreSummaryOf(view, each)) : "dropped",
    String(tokensOfAll(each.texts)),
    each.reason,
  ]);
  const blocks: Block[] = [{ kind: "heading", text: "The search" }];
  if (scores.length > 1) {
    const text = `Best on validation: ${scoreText(started, scores[0])} → ${scoreText(started, scores.at(-1))}. ${searched ? sentence(searched.reason) : ""}`;
    blocks.push({ kind: "trend", text: text.trim(), heights: heightsOf(started, scores) });
  }
  blocks.push({
    kind: "table",
    folded: count(candidates.length, "candidate"),
    rows: [["candidate", "validation", "tokens", "what it changes"], ...candidates],
  });
  if (contributions.length > 0)
    blocks.push({
      kind: "table",
      rows: [["alternative", "what it adds"], ...contributions.map((each) => [each.text, describeContribution(each)])],
    });
  return blocks;
}
