import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { tokensOfAll } from "../../../src/base/text/tokens";
import { count } from "../../../src/base/text/wording";
import { ancestryOf, bestOf, type CandidateView, planOf, type RunView, scoreSummaryOf } from "../../../src/runs/view";
import { scoreText } from "../../../src/runs/view/wording";
import { Tag } from "../../components/controls";
import { Sparkline } from "../trends";

export interface ListProps {
  view: RunView;
  selected: CandidateView;
  onSelect(id: number): void;
}

export function CandidateList({ view, selected, onSelect }: ListProps): VNode {
  const list = useRef<HTMLDivElement>(null);
  useEffect(() => showChecked(list.current), [selected.id]);
  const [showsDropped, showDropped] = useState(false);
  const all = [...view.candidates.values()];
  const dropped = all.filter(({ state }) => state === "dropped").length;
  return (
    <>
      <div ref={list} class="candidates" role="radiogroup" aria-label="Candidates">
        {all
          .filter((candidate) => showsDropped || candidate.state !== "dropped" || candidate === selected)
          .map((candidate) => (
            <label key={candidate.id} class={`candidate ${candidate.state}`}>
              <input
                type="radio"
                name="candidate"
                checked={candidate === selected}
                onChange={() => onSelect(candidate.id)}
              />
              <Summary view={view} candidate={candidate} />
            </label>
          ))}
      </div>
      {dropped > 0 && (
        <p>
          <button type="button" class="link" aria-expanded={showsDropped} onClick={() => showDropped(!showsDropped)}>
            {showsDropped ? "Hide" : "Show"} {count(dropped, "dropped candidate")}
          </button>
        </p>
      )}
    </>
  );
}

/** Scrolls the list alone. `scrollIntoView` would also move the page under somebody who is reading. */
function showChecked(list: HTMLElement | null): void {
  const row = list?.querySelector("label:has(:checked)")?.getBoundingClientRect();
  if (!list || !row) return;
  const { top, bottom } = list.getBoundingClientRect();
  list.scrollTop += Math.min(0, row.top - top) + Math.max(0, row.bottom - bottom);
}

function Summary({ view, candidate }: { view: RunView; candidate: CandidateView }): VNode {
  const { id, parent, move, reason, texts, state } = candidate;
  const { score, cases, errors } = scoreSummaryOf(view, candidate);
  const total = planOf(view).cases.validation;
  const facts = [
    `~${count(tokensOfAll(texts), "token")}`,
    parent !== null && `${move} from #${parent}`,
    state === "running" && !view.ended && "testing…",
    state === "dropped" && "dropped",
    state !== "dropped" && cases > 0 && cases < total && `${cases} of ${total} cases`,
    errors > 0 && count(errors, "error"),
  ];
  return (
    <>
      <span class="score">{scoreText(view.started, state === "dropped" ? null : score)}</span>
      <span class="facts">
        <strong>#{id}</strong> {id !== 0 && candidate === bestOf(view) && <Tag>Best</Tag>}{" "}
        <span class="faint">{facts.filter((fact) => fact !== false).join(" · ")}</span>
      </span>
      <span class="reason" title={reason}>
        {reason}
      </span>
      {state === "pooled" && id !== 0 && (
        <Sparkline
          name={`From your prompt to #${id}`}
          scores={ancestryOf(view, candidate).flatMap((step) => scoreSummaryOf(view, step).score ?? [])}
          started={view.started}
        />
      )}
    </>
  );
}
