import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { bestOf, type CandidateView, type RunView } from "../../../src/runs/view";
import { lacksResults } from "../../../src/runs/view/overview";
import { parametersAdvice } from "../../../src/runs/view/wording";
import { Button, Choice } from "../../components/controls";
import { PartDiffs } from "../../components/diff";
import { send } from "../../host";
import { type CaseFocus, Cases } from "../cases";
import { Changes } from "./findings";

interface CandidateProps {
  view: RunView;
  candidate: CandidateView;
  focus: CaseFocus | undefined;
  onCases(focus: CaseFocus): void;
}

/** One candidate: its text as a diff, and the evidence for it. The best one's diff is at the top of the panel already. */
export function Candidate({ view, candidate, focus, onCases }: CandidateProps): VNode {
  const [against, compare] = useState<"original" | "parent">("original");
  const { id, parent, texts, reason, dropped } = candidate;
  const base = view.candidates.get(against === "parent" ? (parent ?? 0) : 0);
  const isBest = id !== 0 && candidate === bestOf(view);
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
      {(!isBest || against === "parent") && <PartDiffs before={base?.texts ?? {}} after={texts} />}
      {!isBest && <Changes view={view} candidate={candidate} onCases={onCases} />}
      {lacking === undefined ? (
        <Cases view={view} candidate={candidate} base={id === 0 ? undefined : base} focus={focus} />
      ) : (
        <p class="faint">Reading its cases…</p>
      )}
    </section>
  );
}
