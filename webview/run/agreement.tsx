import type { VNode } from "preact";
import { agreementTables } from "../../src/features/align/agreement";
import type { RunView } from "../../src/runs/view";
import { Table } from "../components/table";

/** How far a judge agrees with people's labels, and how far the metrics that cost nothing do. */
export function Agreement({ view }: { view: RunView }): VNode {
  return (
    <section class="ruled" aria-label="Agreement">
      {agreementTables(view).map(({ title, rows }) => (
        <div key={title}>
          <h3>{title}</h3>
          <Table name={title} rows={rows} />
        </div>
      ))}
    </section>
  );
}
