import { tokensOfAll } from "../base/tokens";
import { count } from "../base/wording";
import { agreementTables } from "../runs/agreement";
import { breakdownTables } from "../runs/breakdown";
import { gridRows } from "../runs/grid";
import {
  describeCases,
  describeContribution,
  describeModels,
  describeUsage,
  heightsOf,
  nameOf,
  outcomeOf,
  parametersAdvice,
  scoreText,
} from "../runs/narrate";
import { robustnessRows } from "../runs/robustness";
import { bestOf, changesOf, passed, type RunView, standingOf, trendOf } from "../runs/view";
import type { Block, Document } from "./document";
import { rowsOf } from "./rows";

export function sentence(text: string): string {
  return text.replace(/\.?$/, ".");
}

/** What somebody who was not there needs to judge a run. */
export function reportOf(view: RunView): Document {
  const { started, ended, usage, elapsedMs } = view;
  const { title, detail, advice = "" } = outcomeOf(view);
  const tone =
    ended?.verdict === "better" ? "good" : ended?.verdict === "worse" || ended?.status === "failed" ? "bad" : "plain";
  const tables = [...agreementTables(view), ...breakdownTables(view, bestOf(view))];
  const replayed = started.replay ? " A replay: no model was called." : "";
  return {
    title: `${title}: ${nameOf(started)}`,
    blocks: [
      { kind: "title", text: nameOf(started) },
      { kind: "verdict", title, text: `${sentence(detail)} ${advice}`.trim(), tone },
      ...BODIES[started.job](view),
      ...tables.flatMap(({ title: text, rows }): Block[] => [
        { kind: "heading", text },
        { kind: "table", rows },
      ]),
      ...view.notices.map((text): Block => ({ kind: "note", text })),
      {
        kind: "note",
        text: `${describeModels(started)}: ${describeUsage(usage, elapsedMs)}.${replayed} ${describeCases(started)}. Burnish run ${started.run}.`,
      },
    ],
  };
}

const BODIES: Record<RunView["started"]["job"], (view: RunView) => Block[]> = {
  optimize: (view) => [...winnerOf(view), ...searchOf(view)],
  eval: evaluationOf,
  compare: (view) => [{ kind: "table", rows: gridRows(view) }],
  vary: (view) => [{ kind: "table", rows: robustnessRows(view) }],
};

function evaluationOf(view: RunView): Block[] {
  const rows = rowsOf(view);
  const missed = rows.flatMap(({ id, input, expected, result }) =>
    result && !passed(result)
      ? [[String(id + 1), input, expected ?? "", result.output ?? "", result.error ?? result.feedback]]
      : [],
  );
  const { checks, errors, cases } = standingOf(view, view.candidates.get(0));
  const blocks: Block[] = [
    {
      kind: "text",
      text: `${cases - missed.length} of ${count(rows.length, "case")} passed${errors > 0 ? `, and ${errors} ended in errors` : ""}.`,
    },
    {
      kind: "table",
      rows: [["check", "score"], ...view.started.checks.map((name, at) => [name, scoreText(view.started, checks[at])])],
    },
  ];
  if (missed.length > 0)
    blocks.push({ kind: "table", rows: [["case", "input", "expected", "output", "what is wrong"], ...missed] });
  return blocks;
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
    const rows = changed.map(({ case: on, before, after }) => [
      on.input,
      on.expected ?? "",
      before?.output ?? "",
      after.output ?? "",
    ]);
    const cases = count(rows.length, "held-out case");
    const folded =
      kind === "broke"
        ? `It scores lower on ${cases}`
        : `It scores higher on ${cases}, and passes ${changed.filter(({ after }) => passed(after)).length} of them`;
    return rows.length === 0
      ? []
      : [{ kind: "table", folded, rows: [["input", "expected", "before", "after"], ...rows] }];
  });
  const advice = parametersAdvice(best.parameters);
  return [...diffs, ...(advice ? [{ kind: "text", text: advice } as const] : []), ...tables];
}

function searchOf(view: RunView): Block[] {
  const { started, searched, contributions } = view;
  const scores = trendOf(view).flatMap(({ score }) => score ?? []);
  const candidates = [...view.candidates.values()].map((each) => [
    `${each.id}${each === bestOf(view) ? " (best)" : ""}`,
    each.state === "pooled" ? scoreText(started, standingOf(view, each).score) : "dropped",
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
