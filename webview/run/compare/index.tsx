import type { VNode } from "preact";
import { CELL_FIGURES, figuresOf, gridOf } from "../../../src/features/compare/summary/grid";
import { againstFirst, describePaired } from "../../../src/features/compare/summary/paired";
import { PartDiffs } from "../../components/diff";
import { Breakdown } from "../breakdown";
import { Cases } from "../cases";
import type { JobViewProps } from "../job-view";

/** Prompts against models. The cell that is picked shows its cases, beside those of the first. */
export function CompareView({ view, selected: candidate, onSelect }: JobViewProps): VNode {
  const rows = gridOf(view);
  const top = Math.max(...rows.flat().flatMap(({ score }) => score ?? []));
  const first = view.candidates.get(0);
  const selected = candidate?.id ?? 0;
  const paired = view.ended && againstFirst(view, selected);
  const isEdited = view.started.parts.some(({ name }) => first?.texts[name] !== candidate?.texts[name]);
  return (
    <>
      <div class="grid">
        <table aria-label="Comparison">
          <thead>
            <tr>
              <td />
              {rows[0]?.map(({ id, model }) => (
                <th key={id} scope="col">
                  {model}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((cells) => (
              <tr key={cells[0]?.id}>
                <th scope="row">{cells[0]?.prompt}</th>
                {cells.map((cell) => {
                  const figures = figuresOf(view, cell);
                  return (
                    <td key={cell.id}>
                      <button
                        type="button"
                        class={cell.score === top ? "cell top" : "cell"}
                        aria-pressed={cell.id === selected}
                        onClick={() => onSelect(cell.id)}
                      >
                        <strong>{figures.score}</strong>
                        {CELL_FIGURES.slice(1).map((name) => (
                          <span key={name}>
                            <span class="faint">{name}</span> {figures[name]}
                          </span>
                        ))}
                      </button>
                    </td>
                  );
                })}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {candidate && (
        <section aria-label="Selected cell">
          <h2>
            {candidate.reason}
            {candidate !== first && <span class="faint">, against {first?.reason}</span>}
          </h2>
          {paired && !view.ended?.test && <p>{describePaired(view, paired)}</p>}
          {isEdited && <PartDiffs before={first?.texts ?? {}} after={candidate.texts} />}
          <Cases key={selected} view={view} candidate={candidate} base={candidate === first ? undefined : first} />
        </section>
      )}
      {candidate && <Breakdown view={view} candidate={candidate} />}
    </>
  );
}
