import type { VNode } from "preact";
import { groupBy } from "../../../src/base/lists";
import { ancestryOf, bestOf, scoreSummaryOf } from "../../../src/runs/view";
import { scoreText } from "../../../src/runs/view/wording";
import type { ListProps } from "./candidate-list";
import { Marker } from "./marker";

const ROW_PX = 28;
const COLUMN_PX = 44;

/** The family tree, from the user's prompt on the left. A first child keeps its parent's row. */
export function Family({ view, selected, onSelect }: ListProps): VNode {
  const childrenOf = groupBy(view.candidates.values(), ({ parent }) => parent);
  const cells = new Map<number, { column: number; row: number }>();
  let lastRow = 0;
  const place = (id: number, column: number): void => {
    cells.set(id, { column, row: lastRow });
    for (const [at, child] of (childrenOf.get(id) ?? []).entries()) {
      if (at > 0) lastRow++;
      place(child.id, column + 1);
    }
  };
  place(0, 0);
  const lastColumn = Math.max(1, ...[...cells.values()].map(({ column }) => column));
  const spot = (id: number): { x: number; y: number } => {
    const { column = 0, row = 0 } = cells.get(id) ?? {};
    return { x: (100 * column) / lastColumn, y: (100 * row) / Math.max(1, lastRow) };
  };
  const link = (from: number, to: number): string => {
    const [a, b] = [spot(from), spot(to)];
    return `M${a.x} ${a.y}H${a.x + 50 / lastColumn}V${b.y}H${b.x}`;
  };
  const best = bestOf(view);
  const winning = best ? ancestryOf(view, best).map(({ id }) => id) : [];
  const candidates = [...view.candidates.values()];

  return (
    <figure class="family" aria-label="Family tree">
      <div class="chart">
        <div
          class="field"
          style={{ height: `${Math.max(1, lastRow) * ROW_PX}px`, minWidth: `${lastColumn * COLUMN_PX}px` }}
        >
          <svg viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden="true">
            {candidates.map(({ id, parent, otherParent }) => (
              <g key={id}>
                {parent !== null && <path class={winning.includes(id) ? "front" : ""} d={link(parent, id)} />}
                {otherParent !== undefined && (
                  <path
                    class="joined"
                    d={`M${spot(otherParent).x} ${spot(otherParent).y}L${spot(id).x} ${spot(id).y}`}
                  />
                )}
              </g>
            ))}
          </svg>
          {candidates.map((candidate) => {
            const { id, move, state } = candidate;
            const { score } = scoreSummaryOf(view, candidate);
            return (
              <Marker
                key={id}
                {...{ id, onSelect, ...spot(id) }}
                weight={winning.includes(id) ? "strong" : state === "pooled" ? "plain" : "faint"}
                description={[move, state === "pooled" && score !== null ? scoreText(view.started, score) : state].join(
                  ", ",
                )}
                selected={id === selected.id}
              />
            );
          })}
        </div>
      </div>
      <figcaption class="faint">
        Filled points lead to the best. Dashed ones were dropped, and a dotted line is a merge.
      </figcaption>
    </figure>
  );
}
