import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { count } from "../../../src/base/text/wording";
import type { Objective } from "../../../src/runs/view/tradeoffs";
import { Choice } from "../../components/controls";
import { Trends } from "../trends";
import { CandidateList, type ListProps } from "./candidate-list";
import { Family } from "./family";
import { Tradeoffs } from "./tradeoffs";

type Way = "list" | "tree" | Objective;

const WAYS: [Way, string][] = [
  ["list", "List"],
  ["tree", "Tree"],
  ["tokens", "Tokens"],
  ["usd", "Cost"],
  ["ms", "Latency"],
];

/** The run's candidates, in whichever way the user wants to pick among them. */
export function Candidates(props: ListProps): VNode {
  const { failedProposals, searched } = props.view;
  const [way, show] = useState<Way>("list");
  return (
    <section aria-label="Candidates">
      <h2>Candidates</h2>
      <Trends view={props.view} />
      <Choice label="Show as" options={WAYS} value={way} onChange={show} />
      {way === "list" ? (
        <CandidateList {...props} />
      ) : way === "tree" ? (
        <Family {...props} />
      ) : (
        <Tradeoffs {...props} objective={way} />
      )}
      {searched && <p class="faint">{searched.reason}.</p>}
      {failedProposals.length > 0 && (
        <details>
          <summary class="faint">{count(failedProposals.length, "failed proposal")}</summary>
          {failedProposals.map(({ round, slot, cause }) => (
            <p key={slot}>
              Round {round}: {cause}
            </p>
          ))}
        </details>
      )}
    </section>
  );
}
