import type { VNode } from "preact";
import { bestOf, referenceOf } from "../../../src/runs/view";
import { PartDiffs } from "../../components/diff";
import { Cases } from "../cases";
import type { JobViewProps } from "../job-view";

/** An earlier search's winner, and how it does on the held-out cases. */
export function RetestView({ view }: JobViewProps): VNode {
  const [winner, reference] = [bestOf(view), referenceOf(view)];
  return (
    <section aria-label="Best prompt">
      <h2>{view.searched?.reason}</h2>
      {winner && <PartDiffs before={reference?.texts ?? {}} after={winner.texts} />}
      {winner && <Cases view={view} candidate={winner} base={reference} />}
    </section>
  );
}
