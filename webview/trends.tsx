import type { VNode } from "preact";
import { percent } from "../src/base/wording";
import { type RunView, standingOf, trendOf } from "../src/runs/view";

/** The best candidate's score over the run, and its score on each check. */
export function Trends({ view }: { view: RunView }): VNode {
  const trend = view.bests.length > 0 ? trendOf(view) : [standingOf(view, view.candidates.get(0))];
  const searching = view.started.job === "optimize";
  return (
    <section class="trends" aria-label="Scores">
      <Trend
        name={searching ? "Best on validation" : "Score"}
        scores={trend.map(({ score }) => score)}
        drawn={searching}
      />
      {view.started.checks.map((name, at) => (
        <Trend key={name} name={name} scores={trend.map(({ checks }) => checks[at] ?? null)} drawn={searching} />
      ))}
    </section>
  );
}

function Trend({ name, scores, drawn }: { name: string; scores: (number | null)[]; drawn: boolean }): VNode {
  const known = scores.filter((score) => score !== null);
  const [first, last] = [known[0], known.at(-1)];
  return (
    <figure class="trend">
      <figcaption class="faint" title={name}>
        {name}
      </figcaption>
      <div class="figure">
        {first !== undefined && first !== last && <span class="faint">{percent(first)} → </span>}
        <strong>{last === undefined ? "–" : percent(last)}</strong>
      </div>
      {drawn && <Sparkline name={name} scores={known} />}
    </figure>
  );
}

/** On the whole scale from 0 to 1, so that a small gain looks small. */
function Sparkline({ name, scores }: { name: string; scores: number[] }): VNode {
  const spread = scores.length === 1 ? [...scores, ...scores] : scores;
  const line = spread.map((score, at) => `${(100 * at) / (spread.length - 1)},${100 - 100 * score}`).join(" ");
  return (
    <svg
      class="sparkline"
      viewBox="0 0 100 100"
      preserveAspectRatio="none"
      role="img"
      aria-label={`${name}: ${scores.map(percent).join(", ")}`}
    >
      {line && <polygon points={`0,100 ${line} 100,100`} />}
      <polyline points={line} />
    </svg>
  );
}
