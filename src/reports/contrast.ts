import { Problem } from "../base/problem";
import { tokensOfAll } from "../base/text/tokens";
import { count } from "../base/text/wording";
import { summaryFor } from "../features/summaries";
import type { Block, Document } from "../jobs/report-blocks";
import { changedCasesTable } from "../jobs/report-blocks";
import { bestOf, type CaseResult, type RunView } from "../runs/view";
import { type Contrast, contrastBy } from "../runs/view/contrast";
import { describeGain, describeModels, describeUsage, nameOf, scoreText } from "../runs/view/wording";
import { shortStatusOf } from "./status";

/** Two runs side by side: each one's best prompt, on the cases that both scored and that neither search saw. */

function comparableResults(view: RunView): CaseResult[] {
  const { job, run } = view.started;
  const results = summaryFor(job).comparableResults?.(view);
  if (results) return results;
  throw new Problem(
    `Run ${run} is of the job "${job}", which has no single result to compare. Pick two searches or evaluations.`,
  );
}

export function contrastOf(earlier: RunView, later: RunView): Contrast {
  return contrastBy(comparableResults, earlier, later);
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
    const changes = contrast.pairs.filter(({ from, to }) => Math.sign(to - from) === sign);
    blocks.push(...changedCasesTable(`Scores ${way} on ${count(changes.length, "case")}`, changes));
  }
  return { title, blocks };
}
