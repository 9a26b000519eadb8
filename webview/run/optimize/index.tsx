import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { bestOf } from "../../../src/runs/view";
import { PartDiffs } from "../../components/diff";
import { Agreement } from "../agreement";
import { Breakdown } from "../breakdown";
import type { CaseFocus } from "../cases";
import type { JobViewProps } from "../job-view";
import { Candidate } from "./candidate";
import { Candidates } from "./candidates";
import { Contributions } from "./contributions";
import { Changes, Leftovers } from "./findings";

/** The answer first: the winner's diff, and what it fixed and left. Then the work: the candidates and their cases. */
export function OptimizeView({ view, selected, onSelect }: JobViewProps): VNode {
  const [focus, setFocus] = useState<CaseFocus>();
  const best = bestOf(view);
  const showCases = (cases: CaseFocus): void => {
    if (best && selected !== best) onSelect(best.id);
    setFocus(cases);
  };
  const select = (id: number): void => {
    setFocus(undefined);
    onSelect(id);
  };
  return (
    <>
      {best && best.id !== 0 && (
        <section aria-label="Best prompt">
          <h2>
            {view.searched ? "The best prompt" : "The best so far"} <span class="faint">#{best.id}</span>
          </h2>
          <PartDiffs before={view.candidates.get(0)?.texts ?? {}} after={best.texts} />
        </section>
      )}
      {best && <Changes view={view} candidate={best} onCases={showCases} />}
      <Leftovers view={view} onCases={showCases} />
      {view.agreement && <Agreement view={view} />}
      {view.contributions.length > 0 && <Contributions view={view} />}
      {selected && <Candidates view={view} selected={selected} onSelect={select} />}
      {selected && <Candidate key={selected.id} view={view} candidate={selected} focus={focus} onCases={setFocus} />}
      {selected && <Breakdown view={view} candidate={selected} />}
    </>
  );
}
