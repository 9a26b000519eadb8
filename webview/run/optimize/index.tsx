import type { VNode } from "preact";
import { Agreement } from "../agreement";
import { Breakdown } from "../breakdown";
import type { JobViewProps } from "../job-view";
import { Trends } from "../trends";
import { Candidate } from "./candidate";
import { Candidates } from "./candidates";
import { Contributions } from "./contributions";

export function OptimizeView({ view, selected, onSelect }: JobViewProps): VNode {
  return (
    <>
      <Trends view={view} />
      {selected && <Breakdown view={view} candidate={selected} />}
      {view.agreement && <Agreement view={view} />}
      {view.contributions.length > 0 && <Contributions view={view} />}
      {selected && (
        <div class="columns">
          <Candidates view={view} selected={selected} onSelect={onSelect} />
          <Candidate key={selected.id} view={view} candidate={selected} />
        </div>
      )}
    </>
  );
}
