import { groupBy } from "../base/lists";
import { Problem } from "../base/problem";
import { provenBy } from "../base/statistics";
import { tokensOfAll } from "../base/text/tokens";
import { count } from "../base/text/wording";
import { summaryFor } from "../features/summaries";
import type { Block, Document } from "../jobs/report-blocks";
import { changedCasesTable } from "../jobs/report-blocks";
import type { EventOf, HeldOut } from "../runs/events";
import { bestOf, type CaseResult, type RunView } from "../runs/view";
import { comparePairs } from "../runs/view/paired";
import { describeGain, describeModels, describeUsage, nameOf, scoreText } from "../runs/view/wording";
import { shortStatusOf } from "./status";

/** Two runs side by side: each one's best prompt, on the cases that both scored and that neither search saw. */

interface Scored {
  on: EventOf<"case">;
  result: CaseResult & { score: number };
}

export interface Contrast {
  /** `null` if the runs share no such case. */
  paired: HeldOut | null;
  verdict: "better" | "worse" | "unproven";
  pairs: { before: Scored; after: Scored }[];
}

/** A run's comparable results, keyed by the case's content, since a case's number changes when a row is added. */
function scoredIn(view: RunView): Map<string, Scored[]> {
  const { job, run } = view.started;
  const results = summaryFor(job).comparableResults?.(view);
  if (!results)
    throw new Problem(
      `Run ${run} is of the job "${job}", which has no single result to compare. Pick two searches or evaluations.`,
    );
  const scored = results
    .sort((a, b) => a.case - b.case)
    .flatMap(({ score, ...result }) => {
      const on = view.cases.get(result.case);
      return on && score !== null ? [{ on, result: { ...result, score } }] : [];
    });
  return groupBy(scored, ({ on }) => JSON.stringify([on.input, on.expected]));
}

export function contrastOf(earlier: RunView, later: RunView): Contrast {
  const base = scoredIn(earlier);
  const pairs = [...scoredIn(later)].flatMap(([key, alike]) =>
    alike.flatMap((after, at) => {
      const before = base.get(key)?.[at];
      return before ? [{ before, after }] : [];
    }),
  );
  if (pairs.length === 0) return { paired: null, verdict: "unproven", pairs };
  const paired = comparePairs(
    pairs.map(({ before, after }) => ({ on: after.on, from: before.result.score, to: after.result.score })),
    later.started.unbounded,
  );
  return { paired, verdict: provenBy(paired.interval), pairs };
}

const VERDICTS = {
  better: { title: "Better", tone: "good" },
  worse: { title: "Worse", tone: "bad" },
  unproven: { title: "No proven difference", tone: "plain" },
} as const;

export function describeContrast({ started }: RunView, { paired }: Contrast): string {
  if (!paired)
    return "The runs share no scored case that was held out of every search, so their scores do not compare.";
  const scores = `${scoreText(started, paired.before)} → ${scoreText(started, paired.after)}`;
  return `${scores} on ${count(paired.cases, "case")} that both runs scored (${describeGain(started, paired.interval)}).`;
}

export function reportOfBoth(earlier: RunView, later: RunView): Document {
  const contrast = contrastOf(earlier, later);
  const views = [earlier, later];
  const row = (name: string, cell: (view: RunView) => string): string[] => [name, ...views.map(cell)];
  const title = `Run ${later.started.run} against ${earlier.started.run}`;
  const blocks: Block[] = [
    { kind: "title", text: title },
    { kind: "verdict", ...VERDICTS[contrast.verdict], text: describeContrast(later, contrast) },
  ];
  if (earlier.started.checks.join("\n") !== later.started.checks.join("\n"))
    blocks.push({
      kind: "text",
      text: "The runs have different checks, so the difference may be the checks' and not the prompts'.",
    });
  blocks.push({
    kind: "table",
    rows: [
      ["", "before", "after"],
      row("run", ({ started }) => started.run),
      row("prompt", ({ started }) => nameOf(started)),
      row("model", ({ started }) => describeModels(started)),
      row("its own result", ({ started, ended }) => shortStatusOf(started, ended, false)),
      row("prompt tokens", (view) => String(tokensOfAll(bestOf(view)?.texts ?? {}))),
      row("spent", ({ usage, elapsedMs }) => describeUsage(usage, elapsedMs)),
    ],
  });
  const [before = "", after = ""] = views.map((view) => Object.values(bestOf(view)?.texts ?? {}).join("\n\n"));
  blocks.push(
    { kind: "heading", text: "The prompts" },
    before === after ? { kind: "text", text: "They are the same." } : { kind: "diff", before, after },
  );
  for (const [way, sign] of [
    ["lower", -1],
    ["higher", 1],
  ] as const) {
    const changes = contrast.pairs
      .filter((pair) => Math.sign(pair.after.result.score - pair.before.result.score) === sign)
      .map((pair) => ({ on: pair.after.on, before: pair.before.result, after: pair.after.result }));
    blocks.push(...changedCasesTable(`Scores ${way} on ${count(changes.length, "case")}`, changes));
  }
  return { title, blocks };
}
