import type { VNode } from "preact";
import type { Started } from "../../src/runs/events";
import { isSearch, type RunView, scoreSummaryOf, trendOf } from "../../src/runs/view";
import { heightsOf, scoreText } from "../../src/runs/view/wording";

/** The best candidate's score over the run, and its score on each check where there are several. */
export function Trends({ view }: { view: RunView }): VNode {
  const trend = view.bests.length > 0 ? trendOf(view) : [scoreSummaryOf(view, view.candidates.get(0))];
  const { started } = view;
  const searching = isSearch(started);
  return (
    <section class="trends" aria-label="Scores">
      <Trend
        name={searching ? "Best on validation" : "Score"}
        scores={trend.map(({ score }) => score)}
        started={started}
      />
      {started.checks.map(
        (name, at) =>
          started.checks.length > 1 &&
          !started.rules?.includes(at) && (
            <Trend key={name} name={name} scores={trend.map(({ checks }) => checks[at] ?? null)} started={started} />
          ),
      )}
    </section>
  );
}

interface TrendProps<Score> {
  name: string;
  scores: Score[];
  started: Started;
}

function Trend({ name, scores, started }: TrendProps<number | null>): VNode {
  const known = scores.filter((score) => score !== null);
  const [first, last] = [known[0], known.at(-1)];
  return (
    <figure class="trend">
      <figcaption class="faint" title={name}>
        {name}
      </figcaption>
      <div class="figure">
        {first !== undefined && first !== last && <span class="faint">{scoreText(started, first)} → </span>}
        <strong>{scoreText(started, last)}</strong>
      </div>
      {isSearch(started) && <Sparkline name={name} scores={known} started={started} />}
    </figure>
  );
}

export function Sparkline({ name, scores, started }: TrendProps<number>): VNode {
  const spread = heightsOf(started, scores.length === 1 ? [...scores, ...scores] : scores);
  const line = spread.map((score, at) => `${(100 * at) / (spread.length - 1)},${100 - 100 * score}`).join(" ");
  return (
    <svg
      class="sparkline"
      viewBox="0 0 100 100"
      preserveAspectRatio="none"
      role="img"
      aria-label={`${name}: ${scores.map((score) => scoreText(started, score)).join(", ")}`}
    >
      {line && <polygon points={`0,100 ${line} 100,100`} />}
      <polyline points={line} />
    </svg>
  );
}
