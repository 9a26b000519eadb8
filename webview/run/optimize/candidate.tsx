import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { changesTable, leftoverTables } from "../../../src/features/optimize/summary/findings";
import type { CandidateView, RunView } from "../../../src/runs/view";
import { lacksResults } from "../../../src/runs/view/overview";
import { parametersAdvice } from "../../../src/runs/view/wording";
import { Button, Choice } from "../../components/controls";
import { Diff } from "../../components/diff";
import { send } from "../../host";
import { Cases } from "../cases";
import { Findings } from "./findings";

/** One candidate: its text as a diff, and the evidence for it. */
export function Candidate({ view, candidate }: { view: RunView; candidate: CandidateView }): VNode {
  const [against, compare] = useState<"original" | "parent">("original");
  const { id, parent, texts, reason, dropped } = candidate;
  const base = view.candidates.get(against === "parent" ? (parent ?? 0) : 0);
  const { parts } = view.started;
  const lacking = [candidate, base].find(lacksResults)?.id;
  useEffect(() => {
    if (lacking !== undefined) send({ type: "want-results", candidate: lacking });
  }, [lacking]);

  return (
    <section aria-label="Selected candidate">
      <div class="heading">
        <h2>{id === 0 ? "Your prompt" : `Candidate ${id}`}</h2>
        <div class="actions">
          <Button secondary onClick={() => send({ type: "review-inline", candidate: id })}>
            Review #{id} Inline
          </Button>
          <Button secondary onClick={() => send({ type: "review", candidate: id })}>
            Diff #{id}
          </Button>
          <Button secondary onClick={() => send({ type: "apply", candidate: id })}>
            {id === 0 ? "Restore" : "Apply"} #{id}
          </Button>
        </div>
      </div>
      {id !== 0 && <p>{reason}</p>}
      {candidate.parameters && <p class="notice">{parametersAdvice(candidate.parameters)}</p>}
      {dropped && <p class="faint">Dropped. {dropped}.</p>}
      {parent !== null && parent !== 0 && (
        <Choice
          label="Compare with"
          options={[
            ["original", "Against the original"],
            ["parent", `Against its parent, #${parent}`],
          ]}
          value={against}
          onChange={compare}
        />
      )}
      {parts.map(({ name }) => (
        <div key={name}>
          {parts.length > 1 && <h3>{name}</h3>}
          <Diff before={base?.texts[name] ?? ""} after={texts[name] ?? ""} />
        </div>
      ))}
      <Findings
        tables={[...changesTable(view, candidate), ...(id === view.searched?.winner ? leftoverTables(view) : [])]}
      />
      {lacking === undefined ? (
        <Cases view={view} candidate={candidate} base={id === 0 ? undefined : base} />
      ) : (
        <p class="faint">Reading its cases…</p>
      )}
    </section>
  );
}
