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
  if (!grid) {
    return (
      <>
        <Heading title="Cases">{offered && "None yet"}</Heading>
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
      <section class="status" aria-label="Next">
        <h2 role="status">
          {doubtful > 0 ? `${count(doubtful, "case")} in doubt` : "No case is in doubt"}
          {unchecked > 0 && `. ${count(unchecked, "label")} not checked by a person`}
        </h2>
        <p>
          Correct or delete what is wrong, since the search will learn it. The doubtful cases come first. In a disputed
          one,{" "}
          {more === "draft"
            ? "the teacher gave another answer than it was written for"
            : "the teacher and the logged reply differ"}
          . Edits are saved as you type.
        </p>
        {estimate?.lines.map((line) => (
          <p key={line} class="faint">
            {line}
          </p>
        ))}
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
      </section>
      <StatusLine status={{ ...status, error: null }} />
      {suite && (
        <div class="labelled">
          <span>
            Rules <span class="faint">One on each line. {CRITERIA[suite.criteria.keptIn]}</span>
          </span>
          <Cell
            label="Rules"
            text={criteria}
            disabled={busy}
            onInput={(text) => {
              setCriteria(text);
              send({ type: "criteria", text });
            }}
          />
        </div>
      )}
      <CaseGrid grid={grid} edits={edits} busy={busy}>
        <StatusLine status={{ ...status, busy: null }} />
      </CaseGrid>
    </>
  );
}
