import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Proposed } from "../../src/runs/events";
import type { RunView } from "../../src/runs/view";
import { Button } from "../components/controls";
import { Diff } from "../components/diff";
import { send } from "../host";

/** A change that waits for the user, in a run that goes step by step. */
export function Proposal({ view, proposal }: { view: RunView; proposal: Proposed }): VNode {
  const { key, parent, reason, fault } = proposal;
  const [texts, setTexts] = useState(proposal.texts);
  const [editing, edit] = useState(fault !== undefined);
  const before = view.candidates.get(parent)?.texts ?? {};
  const changed = Object.keys(texts).filter((name) => proposal.texts[name] !== before[name]);

  return (
    <section class="status" aria-label="Proposed change">
      <h2>A change to #{parent}</h2>
      <p>{reason}</p>
      {fault && (
        <p class="notice" role="alert">
          Your edit cannot be used. {fault}
        </p>
      )}
      {changed.map((name) => (
        <div key={name}>
          {view.started.parts.length > 1 && <h3>{name}</h3>}
          {editing ? (
            <textarea
              aria-label={`Text of ${name}`}
              rows={10}
              value={texts[name]}
              onInput={({ currentTarget }) => setTexts({ ...texts, [name]: currentTarget.value })}
            />
          ) : (
            <Diff before={before[name] ?? ""} after={texts[name] ?? ""} />
          )}
        </div>
      ))}
      <div class="actions">
        <Button onClick={() => send({ type: "decide", key, texts })}>Approve</Button>
        {changed.length > 0 && (
          <Button secondary onClick={() => edit(!editing)}>
            {editing ? "Show Diff" : "Edit"}
          </Button>
        )}
        <Button secondary onClick={() => send({ type: "decide", key, texts: null })}>
          Reject
        </Button>
        <span class="faint">Approve has it scored. Your file stays as it is.</span>
      </div>
    </section>
  );
}
