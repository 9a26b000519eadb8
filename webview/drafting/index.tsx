import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { asText } from "../../src/base/json";
import { count } from "../../src/base/wording";
import type { ToPageOf } from "../../src/worker/pages";
import { Button } from "../controls";
import { send } from "../host";
import { Doing, Heading, useHost } from "../components/page";

type Table = ToPageOf<"drafts">["drafts"];

const COUNT = { first: 60, more: 15 };
/** They say where a case came from, and are no part of it. */
const NOTES = ["written_by", "difficulty"];

/** The drafted rules and cases, to be read and mended before anything is optimized. */
export function Drafts(): VNode {
  const [table, setTable] = useState<Table>();
  const [outlook, setOutlook] = useState<ToPageOf<"outlook">>();
  const activity = useHost((message) => {
    if (message.type === "drafts") setTable(message.drafts);
    if (message.type === "outlook") setOutlook(message);
  });
  const busy = activity.busy !== null;
  if (!table) {
    return (
      <>
        <Heading title="Drafted cases">None yet</Heading>
        <Doing activity={activity} />
        {!busy && (
          <div class="actions">
            <Button onClick={() => send({ type: "draft", count: COUNT.first })}>Draft {COUNT.first} Cases</Button>
          </div>
        )}
      </>
    );
  }

  const save = (changes: Partial<Table>): void => {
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
          Mend or delete what is wrong, since the search will learn it. A disputed case got another answer than it was
          written for. Edits are saved as you go.
        </p>
        {outlook?.lines.map((line) => (
          <p key={line} class="faint">
            {line}
          </p>
        ))}
        <div class="actions">
          <Button disabled={busy} onClick={() => send({ type: "optimize", cap: outlook?.cap })}>
            Optimize
          </Button>
          <Button secondary disabled={busy} onClick={() => send({ type: "draft", count: COUNT.more })}>
            Draft {COUNT.more} More
          </Button>
        </div>
      </section>
      <Doing activity={activity} />
      <div class="labelled">
        <span>
          Rules{" "}
          <span class="faint">
            One on each line. {table.judged ? "The judge grades each reply by them." : "The reflector reads them."}
          </span>
        </span>
        <Cell label="Rules" text={table.rules} disabled={busy} onChange={(rules) => save({ rules })} />
      </div>
      <Sheet table={table} busy={busy} save={(rows) => save({ rows })} />
    </>
  );
}

function Sheet({ table, busy, save }: { table: Table; busy: boolean; save(rows: Table["rows"]): void }): VNode {
  const { rows } = table;
  const columns = table.columns.filter((column) => !NOTES.includes(column));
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

/** What is being typed is its own until the focus leaves, so that news from the host does not wipe it. */
function Cell({ label, text, disabled, onChange }: CellProps): VNode {
  const [typed, type] = useState<string>();
  const commit = (): void => {
    if (typed !== undefined && typed !== text) onChange(typed);
    type(undefined);
  };
  return (
    <textarea
      aria-label={label}
      disabled={disabled}
      value={typed ?? text}
      onInput={(event) => type(event.currentTarget.value)}
      onBlur={commit}
    />
  );
}
