import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { previousOf, type RunView } from "../../../src/runs/view";
import { Button } from "../../components/controls";
import { PartDiffs } from "../../components/diff";
import { send } from "../../host";
import { Agreement } from "../agreement";
import { Breakdown } from "../breakdown";
import { Cases } from "../cases";
import type { JobViewProps } from "../job-view";
import { Trends } from "../trends";

export function EvaluateView({ view, selected }: JobViewProps): VNode {
  const base = useMemo(() => previousOf(view), [view.previous]);
  return (
    <>
      <Edits view={view} />
      {(view.started.checks.length > 1 || !view.ended) && <Trends view={view} />}
      {selected && <Breakdown view={view} candidate={selected} />}
      {view.agreement && <Agreement view={view} />}
      {selected && <Cases key="cases" view={view} candidate={selected} base={base} />}
    </>
  );
}

export function EvaluateActions(): VNode {
  return (
    <Button secondary onClick={() => send({ type: "next-step", action: "evaluate" })}>
      Evaluate Again
    </Button>
  );
}

/** What is different from the suite's last evaluation. */
function Edits({ view: { previous, candidates } }: { view: RunView }): VNode | null {
  const after = candidates.get(0)?.texts ?? {};
  const isEdited = Object.keys(after).some((name) => after[name] !== previous?.texts[name]);
  if (!previous || (!isEdited && !previous.otherModels)) return null;
  return (
    <section aria-label="Since the last evaluation">
      {previous.otherModels && <p class="notice">The model or its settings have changed since the last evaluation.</p>}
      {isEdited && <h2>Your edits since the last evaluation</h2>}
      {isEdited && <PartDiffs before={previous.texts} after={after} />}
    </section>
  );
}
