import { tokensOfAll } from "../../../base/text/tokens";
import { count, dollars } from "../../../base/text/wording";
import { type Block, changedCasesTable, sentence } from "../../../jobs/report-blocks";
import {
  bestOf,
  type CandidateView,
  changesOf,
  passed,
  type RunView,
  scoreSummaryOf,
  trendOf,
} from "../../../runs/view";
import { type Shift, shiftOf } from "../../../runs/view/regressions";
import { OBJECTIVES } from "../../../runs/view/tradeoffs";
import { describeContribution, heightsOf, parametersAdvice, scoreText } from "../../../runs/view/wording";
import { findingsTables } from "./findings";

export function searchReport(view: RunView): Block[] {
  const findings = findingsTables(view).flatMap(({ title, rows }): Block[] => [
    { kind: "heading", text: title },
    { kind: "table", rows },
  ]);
  return [...winnerOf(view), ...findings, ...searchOf(view)];
}

function winnerOf(view: RunView): Block[] {
  const [best, original] = [bestOf(view), view.candidates.get(0)];
  if (!best || best === original) return [];
  const diffs = view.started.parts.flatMap((part): Block[] => {
    const after = best.texts[part.name] ?? part.text;
    const text = view.started.parts.length > 1 ? `The change to ${part.name}` : "The change";
    return after === part.text
      ? []
      : [
          { kind: "heading", text },
          { kind: "diff", before: part.text, after },
        ];
  });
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
    ...diffs,
    ...(advice ? [{ kind: "text", text: advice } as const] : []),
    ...sideEffectBlocks(view, best),
    ...tables,
  ];
}

function sideEffectBlocks(view: RunView, best: CandidateView): Block[] {
  const original = view.candidates.get(0);
  if (!original || !view.ended?.test) return [];
  const { characters, usd, ms } = shiftOf(view, original, best);
  const row = (name: string, change: Shift["ms"], spell: (figure: number) => string): string[][] =>
    change ? [[name, spell(change.before), spell(change.after)]] : [];
  const rows = [
    ...(view.ended.regressions ?? []).flatMap((each) =>
      row(`${each.by} "${each.label}", ${count(each.cases, "case")}`, each, (score) => scoreText(view.started, score)),
    ),
    ...row("an answer's characters", characters, (figure) => figure.toFixed(0)),
    ...row("cost of 1,000 answers", usd, (figure) => dollars(1000 * figure)),
    ...row("latency", ms, OBJECTIVES.ms.spell),
  ];
  return rows.length > 0 ? [{ kind: "table", rows: [["", "yours", "the winner"], ...rows] }] : [];
}

function searchOf(view: RunView): Block[] {
  const { started, searched, contributions } = view;
  const scores = trendOf(view).flatMap(({ score }) => score ?? []);
  const candidates = [...view.candidates.values()].map((each) => [
    `${each.id}${each === bestOf(view) ? " (best)" : ""}`,
    each.state === "pooled" ? scoreText(started, scoreSummaryOf(view, each).score) : "dropped",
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
