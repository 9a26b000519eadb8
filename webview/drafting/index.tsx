import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { asText } from "../../src/base/json";
import { count } from "../../src/base/text/wording";
import {
  type DraftedTable,
  type DraftingEstimate,
  type FromDrafting,
  toDraftingSchema,
} from "../../src/worker/messages/drafting";
import { Button } from "../components/controls";
import { Heading, StatusLine, useHost } from "../components/page";
import { sender } from "../host";
import "./drafting.css";

const send = sender<FromDrafting>();

const COUNT = { first: 60, more: 15 };
/** These columns say where a case came from, and are no part of the case. */
const METADATA_COLUMNS = ["written_by", "difficulty"];

/** The drafted rules and cases, to be read and fixed before anything is optimized. */
export function DraftingPage(): VNode {
  const [table, setTable] = useState<DraftedTable>();
  const [estimate, setEstimate] = useState<DraftingEstimate>();
  const status = useHost(toDraftingSchema, (message) => {
    if (message.type === "table") setTable(message.table);
    if (message.type === "estimate") setEstimate(message.estimate);
  });
  const busy = status.busy !== null;
  if (!table) {
    return (
      <>
        <Heading title="Drafted cases">None yet</Heading>
        <StatusLine status={status} />
        {!busy && (
          <div class="actions">
            <Button onClick={() => send({ type: "draft", count: COUNT.first })}>Draft {COUNT.first} Cases</Button>
          </div>
        )}
      </>
    );
  }

  const save = (changes: Partial<DraftedTable>): void => {
    const { rows, rules } = { ...table, ...changes };
    setTable({ ...table, rows, rules });
    send({ type: "save", rows, rules });
  };
  const scoring = [...table.checks, ...(table.judged ? ["the rules, by the judge"] : [])];
  return (
    <>
      <Heading title="Drafted cases">
        {count(table.rows.length, "case")} in {table.file} · Scored by {scoring.join(" and ") || "the expected answer"}
      </Heading>
      <section class="status" aria-label="Next">
        <h2>A model wrote these</h2>
        <p>
          Edit or delete what is wrong, since the search will learn it. A disputed case got another answer than it was
          written for. Edits are saved as you go.
        </p>
        {estimate?.lines.map((line) => (
          <p key={line} class="faint">
            {line}
          </p>
        ))}
        <div class="actions">
          <Button disabled={busy} onClick={() => send({ type: "optimize", cap: estimate?.cap })}>
            Optimize
          </Button>
          <Button secondary disabled={busy} onClick={() => send({ type: "draft", count: COUNT.more })}>
            Draft {COUNT.more} More
          </Button>
        </div>
      </section>
      <StatusLine status={status} />
      <div class="labelled">
        <span>
          Rules{" "}
          <span class="faint">
            One on each line. {table.judged ? "The judge grades each reply by them." : "The reflector reads them."}
          </span>
        </span>
        <Cell label="Rules" text={table.rules} disabled={busy} onChange={(rules) => save({ rules })} />
      </div>
      <CaseGrid table={table} busy={busy} save={(rows) => save({ rows })} />
    </>
  );
}

function CaseGrid({
  table,
  busy,
  save,
}: {
  table: DraftedTable;
  busy: boolean;
  save(rows: DraftedTable["rows"]): void;
}): VNode {
  const { rows } = table;
  const columns = table.columns.filter((column) => !METADATA_COLUMNS.includes(column));
  const longest = (column: string): number => Math.max(...rows.map((row) => asText(row[column] ?? "").length));
  return (
    <section aria-label="Cases">
      <table class="sheet">
        <thead>
          <tr>
            <td />
            {columns.map((column) => (
              <th key={column} scope="col" class={longest(column) > 24 ? "wide" : undefined}>
                {column}
              </th>
            ))}
            <td />
          </tr>
        </thead>
        <tbody>
          {rows.map((row, at) => (
            <tr key={at}>
              <th scope="row" class="faint">
                {at + 1}{" "}
                {row.difficulty !== "usual" && (
                  <small class={asText(row.difficulty ?? "")}>{asText(row.difficulty ?? "")}</small>
                )}
              </th>
              {columns.map((column) => (
                <td key={column}>
                  <Cell
                    label={`${column} of case ${at + 1}`}
                    text={asText(row[column] ?? "")}
                    disabled={busy}
                    onChange={(text) => save(rows.with(at, { ...row, [column]: text }))}
                  />
                </td>
              ))}
              <td>
                <button
                  type="button"
                  class="link"
                  disabled={busy}
                  aria-label={`Delete case ${at + 1}`}
                  onClick={() => save(rows.toSpliced(at, 1))}
                >
                  Delete
                </button>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      <div class="actions">
        <Button
          secondary
          disabled={busy}
          onClick={() => save([...rows, Object.fromEntries(columns.map((column) => [column, ""]))])}
        >
          Add a Case
        </Button>
      </div>
    </section>
  );
}

interface CellProps {
  label: string;
  text: string;
  disabled: boolean;
  onChange(text: string): void;
}

/** A cell keeps the typed text to itself until the focus leaves, so that a message from the host does not wipe it. */
function Cell({ label, text, disabled, onChange }: CellProps): VNode {
  const [typed, setTyped] = useState<string>();
  const commit = (): void => {
    if (typed !== undefined && typed !== text) onChange(typed);
    setTyped(undefined);
  };
  return (
    <textarea
      aria-label={label}
      disabled={disabled}
      value={typed ?? text}
      onInput={(event) => setTyped(event.currentTarget.value)}
      onBlur={commit}
    />
  );
}
