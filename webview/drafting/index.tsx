import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { count } from "../../src/base/text/wording";
import {
  type DraftingEstimate,
  type FromDrafting,
  type ShownGrid,
  toDraftingSchema,
} from "../../src/worker/messages/drafting";
import { Button } from "../components/controls";
import { Heading, StatusLine, useHost } from "../components/page";
import { sender } from "../host";
import { Cell } from "./cell";
import { useRowEdits } from "./edits";
import { CaseGrid } from "./grid";
import "./drafting.css";

const send = sender<FromDrafting>();

const WAYS = {
  draft: { verb: "Draft", first: 60, more: 15 },
  label: { verb: "Label", first: 150, more: 50 },
};
const CRITERIA = {
  rules: "The judge grades each reply by them.",
  pairwise: "The judge compares each reply with the logged one by them, in both orders.",
  background: "The reflector reads them.",
};

/** A file of cases and their rules, to be read and fixed before anything is optimized. */
export function DraftingPage(): VNode {
  const [grid, setGrid] = useState<ShownGrid>();
  const [offered, offer] = useState<ShownGrid["more"]>();
  const [estimate, setEstimate] = useState<DraftingEstimate>();
  const [criteria, setCriteria] = useState("");
  const edits = useRowEdits();
  const status = useHost(toDraftingSchema, (message) => {
    if (message.type === "estimate") setEstimate(message.estimate);
    if (message.type === "offer") offer(message.more);
    if (message.type === "unsaved") edits.markUnsaved(message.ids);
    if (message.type !== "grid") return;
    setGrid(message.grid);
    setCriteria(message.grid.suite?.criteria.text ?? "");
    edits.load(message.grid.rows);
  });
  const busy = status.busy !== null;
  // Until a first sample is labelled, the suite's cases are the whole log, which is not what the user is to check.
  if (!grid || (busy && grid.more === undefined)) {
    return (
      <>
        <Heading title="Cases">{busy ? "In progress" : offered && "None yet"}</Heading>
        <StatusLine status={status} />
        {!busy && offered && (
          <div class="actions">
            <Button onClick={() => send({ type: offered, count: WAYS[offered].first })}>
              {WAYS[offered].verb} {WAYS[offered].first} Cases
            </Button>
          </div>
        )}
      </>
    );
  }

  const { suite, more } = grid;
  const total = grid.total + edits.rows.length - grid.rows.length;
  const doubtful = edits.rows.filter(({ doubt }) => doubt).length;
  const unchecked = edits.rows.filter(({ isUnchecked }) => isUnchecked).length;
  const [cost, ...notes] = estimate?.lines ?? [];
  const rules = criteria.split("\n").filter((line) => line.trim() !== "").length;
  const scoring = [
    ...(suite?.checks ?? []),
    ...(suite?.criteria.keptIn === "rules" ? ["the rules, by the judge"] : []),
  ];
  return (
    <>
      <Heading title="Cases" link={suite ? undefined : "Open as text"}>
        {count(total, "case")} in {grid.file}
        {grid.total > grid.rows.length &&
          `, of which the ${grid.rows.length.toLocaleString("en-US")} most doubtful are shown`}
        {suite && ` · Scored by ${scoring.join(" and ") || "the expected answer"}`}
      </Heading>
      <section class="next" aria-label="Next">
        <div class="heading">
          <h2 role="status">
            {doubtful > 0 ? `${count(doubtful, "case")} in doubt` : "No case is in doubt"}
            {unchecked > 0 && `. ${count(unchecked, "label")} not checked by a person`}
          </h2>
          {suite && (
            <div class="actions">
              <Button disabled={busy} onClick={() => send({ type: "optimize", cap: estimate?.cap })}>
                Optimize
              </Button>
              {more && (
                <Button secondary disabled={busy} onClick={() => send({ type: more, count: WAYS[more].more })}>
                  {WAYS[more].verb} {WAYS[more].more} More
                </Button>
              )}
            </div>
          )}
        </div>
        {cost && <p class="faint">{cost}</p>}
        <div class="folds">
          {suite && (
            <details>
              <summary>{rules > 0 ? count(rules, "rule") : "No rules"}</summary>
              <p class="faint">One on each line. {CRITERIA[suite.criteria.keptIn]}</p>
              <Cell
                label="Rules"
                text={criteria}
                disabled={busy}
                onInput={(text) => {
                  setCriteria(text);
                  send({ type: "criteria", text });
                }}
              />
            </details>
          )}
          {notes.length > 0 && (
            <details>
              <summary>{count(notes.length, "note")} on the run</summary>
              {notes.map((line) => (
                <p key={line}>{line}</p>
              ))}
            </details>
          )}
          <details>
            <summary>What to check</summary>
            <p>
              Correct or delete what is wrong, since the search will learn it. The doubtful cases come first. In a
              disputed one,{" "}
              {more === "draft"
                ? "the teacher gave another answer than it was written for"
                : "the teacher and the logged reply differ"}
              . Edits are saved as you type.
            </p>
          </details>
        </div>
      </section>
      <StatusLine status={{ ...status, error: null }} />
      <CaseGrid grid={grid} edits={edits} busy={busy}>
        <StatusLine status={{ ...status, busy: null }} />
      </CaseGrid>
    </>
  );
}
