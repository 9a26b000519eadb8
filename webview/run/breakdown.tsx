import type { VNode } from "preact";
import type { CandidateView, RunView } from "../../src/runs/view";
import { breakdownTables } from "../../src/runs/view/breakdown";
import { Table } from "../components/table";

/** A candidate's scores by rule, flavour and group, where the suite has any. */
export function Breakdown({ view, candidate }: { view: RunView; candidate: CandidateView }): VNode | null {
  const tables = breakdownTables(view, candidate);
  if (tables.length === 0) return null;
  return (
    <section class="ruled" aria-label="Breakdown">
      {tables.map(({ title, rows }) => (
        <Table key={title} name={title} rows={rows} />
      ))}
    </section>
  );
}
