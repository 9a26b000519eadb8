import type { VNode } from "preact";
import { spreadOut } from "../../../src/runs/view/spread-out";
import { OBJECTIVES, type Objective, tradeoffsOf } from "../../../src/runs/view/tradeoffs";
import { scoreText } from "../../../src/runs/view/wording";
import type { ListProps } from "./candidate-list";
import { Marker } from "./marker";

/** Score against one other objective, with a line along the Pareto front. */
export function Tradeoffs({ view, selected, onSelect, objective }: ListProps & { objective: Objective }): VNode {
  const points = tradeoffsOf(view, objective);
  const { name, spell } = OBJECTIVES[objective];
  if (points.length === 0) {
    const unpriced = objective === "usd" && view.usage.usd === null;
    return (
      <p class="faint">
        {unpriced ? 'No price is known. Give the model a "price" in the suite.' : "Nothing is scored yet."}
      </p>
    );
  }
  const scores = points.map(({ score }) => score);
  const [low, high] = scaleOf(scores, view.started.unbounded);
  const most = Math.max(...points.map(({ amount }) => amount)) || 1;
  const placed = points.map((point) => ({
    ...point,
    x: (100 * point.amount) / most,
    y: (100 * (high - point.score)) / (high - low),
  }));
  const steps = placed.filter(({ onFront }) => onFront).map(({ x, y }, at) => (at === 0 ? `M${x} ${y}` : `H${x}V${y}`));

  return (
    <figure class="tradeoffs" aria-label={`Score against ${name.toLowerCase()}`}>
      <div class="scale faint">
        <span>{scoreText(view.started, high)}</span>
        <span>{scoreText(view.started, low)}</span>
      </div>
      <div class="chart">
        <div class="field">
          <svg viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden="true">
            <path class="front" d={`${steps.join("")}H100`} />
          </svg>
          {spreadOut(placed).map(({ id, x, y, score, amount, onFront }) => (
            <Marker
              key={id}
              {...{ id, x, y, onSelect }}
              weight={onFront ? "strong" : "plain"}
              description={`${scoreText(view.started, score)}, ${spell(amount)}${onFront ? ", on the front" : ""}`}
              selected={id === selected.id}
            />
          ))}
        </div>
      </div>
      <div class="axis faint">
        <span>0</span>
        <span>{spell(most)}</span>
      </div>
      <figcaption class="faint">
        Filled points are the Pareto front: nothing else scores as well for less. Points that would cover each other are
        moved apart.
      </figcaption>
    </figure>
  );
}

/** The score axis spans at least ten points, so that a small gain looks small. */
function scaleOf(scores: readonly number[], unbounded = false): [low: number, high: number] {
  const [least, most] = [Math.min(...scores), Math.max(...scores)];
  if (unbounded) return [least, most === least ? least + 1 : most];
  const low = Math.max(0, Math.min(0.9, Math.floor(least * 10) / 10));
  return [low, Math.max(low + 0.1, Math.ceil(most * 10) / 10)];
}
