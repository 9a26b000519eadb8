import type { VNode } from "preact";
import type { FindingsTable } from "../../../src/features/optimize/summary/findings";
import { Table } from "../../components/table";

/** Kinds of failure with their cases, or expected answers to check. */
export function Findings({ tables }: { tables: readonly FindingsTable[] }): VNode {
  return (
    <>
      {tables.map(({ title, rows }) => (
        <section key={title} class="findings" aria-label={title}>
          <h3>{title}</h3>
          <Table name={title} rows={rows} />
        </section>
      ))}
    </>
  );
}
