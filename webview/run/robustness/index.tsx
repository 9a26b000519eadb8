import type { VNode } from "preact";
import { robustnessOf, robustnessRows } from "../../../src/features/robustness/summary/scores";
import { scoreText } from "../../../src/runs/view/wording";
import { Button, Choice } from "../../components/controls";
import { Table } from "../../components/table";
import { send } from "../../host";
import { Agreement } from "../agreement";
import { Cases } from "../cases";
import type { JobViewProps } from "../job-view";

/** Each kind's spread and worst case. A variation shows the cases that it broke, the lowest one first. */
export function RobustnessView({ view, picked, onSelect }: JobViewProps): VNode {
  const variations = robustnessOf(view)
    .flatMap((kind) => kind.variations)
    .filter(({ score }) => score !== null);
  const [lowest] = variations.toSorted((a, b) => (a.score ?? 0) - (b.score ?? 0));
  const candidate = view.candidates.get(picked ?? lowest?.id ?? 0);
  return (
    <>
      <section aria-label="Robustness">
        <div class="ruled">
          <Table name="Kinds" rows={robustnessRows(view)} />
        </div>
        <p class="faint">
          The worst case takes each case's lowest score. The spread runs from the lowest variation to the highest.
        </p>
        <div class="actions">
          <Button secondary onClick={() => send({ type: "export" })}>
            Export…
          </Button>
        </div>
      </section>
      <Choice
        label="Variation"
        options={variations.map(({ id, name, score }) => [String(id), `${name} ${scoreText(view.started, score)}`])}
        value={String(candidate?.id)}
        onChange={(id) => onSelect(Number(id))}
      />
      {candidate && (
        <Cases
          key={candidate.id}
          view={view}
          candidate={candidate}
          base={candidate.id === 0 ? undefined : view.candidates.get(0)}
        />
      )}
      {view.agreement && <Agreement view={view} />}
    </>
  );
}
