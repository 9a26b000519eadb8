import type { VNode } from "preact";
import { Agreement } from "../agreement";
import { Breakdown } from "../breakdown";
import { Cases } from "../cases";
import type { JobViewProps } from "../job-view";
import { Trends } from "../trends";

export function EvaluateView({ view, selected }: JobViewProps): VNode {
  return (
    <>
      <Trends view={view} />
      {selected && <Breakdown view={view} candidate={selected} />}
      {view.agreement && <Agreement view={view} />}
      {selected && <Cases view={view} candidate={selected} base={undefined} />}
    </>
  );
}
