import type { ComponentChildren, VNode } from "preact";
import { summaryFor } from "../../src/features/summaries";
import { outcomeOf, phaseOf, verdictOf } from "../../src/reports/status";
import { bestOf, type CandidateView, planOf, type RunView } from "../../src/runs/view";
import { describeLength } from "../../src/runs/view/tradeoffs";
import { describeEstimate, limitsOf, parametersAdvice } from "../../src/runs/view/wording";
import type { ToPanel } from "../../src/worker/messages/panel";
import { Button } from "../components/controls";
import { send } from "../host";
import { NextSteps } from "./next-steps";

export type Runner = Extract<ToPanel, { type: "events" }>["runner"];

interface StatusProps {
  view: RunView;
  runner: Runner;
  selected: CandidateView | undefined;
  /** The job's own buttons, for a run that has finished. */
  children: ComponentChildren;
}

/**
 * What the run is doing, or how it ended, with what the user can do about it.
 * Nothing here or in the status bar spins: with no GPU, an animation takes half a core from a local model.
 */
export function Status({ view, runner, selected, children }: StatusProps): VNode {
  const { ended, started } = view;
  if (!ended && runner !== "none") {
    return (
      <section class={view.pauses.size > 0 ? "status stopped" : "status"} aria-label="Status">
        <h2 role="status">{phaseOf(view)}…</h2>
        {[...view.pauses].map(([model, why]) => (
          <p key={model}>{why}</p>
        ))}
        <p>{summaryFor(started.job).activity?.(view)}</p>
        <p class="faint">
          Expected: {describeEstimate(planOf(view)).replace("About", "about")}. {view.planned?.reason}
        </p>
        <div class="actions">
          {runner === "here" ? (
            <Button secondary onClick={() => send({ type: "stop" })}>
              Stop
            </Button>
          ) : (
            <span class="faint">It runs in a terminal or another window.</span>
          )}
        </div>
      </section>
    );
  }

  const { title, detail, advice } = outcomeOf(view);
  const best = bestOf(view);
  const candidate = best?.id ?? 0;
  const tuned = parametersAdvice(best?.parameters);
  const shared =
    selected && selected !== (started.compare ? undefined : best)
      ? { id: selected.id, name: started.compare ? selected.reason : `Candidate ${selected.id}` }
      : undefined;
  const proven = (ended?.verdict === "better" || ended?.noWorse) && !ended.regressions?.length;
  return (
    <section class={`status ${verdictOf(ended) ?? ended?.status ?? "stopped"}`} aria-label="Status">
      <h2 role="status">{title}</h2>
      <p class="verdict">{detail}</p>
      {advice && <p class={ended?.since ? "" : "faint"}>{advice}</p>}
      {best && candidate !== 0 && <p>{describeLength(view, best)}</p>}
      {tuned && <p>{tuned}</p>}
      <div class="actions">
        {ended?.neededCap && (
          <Button onClick={() => send({ type: "resume-with-needed-cap" })}>
            Resume with {limitsOf(ended.neededCap).join(" and ")}
          </Button>
        )}
        {ended?.status !== "finished" && (
          <Button secondary={ended?.neededCap !== undefined} onClick={() => send({ type: "resume" })}>
            {ended?.neededCap ? "Resume with the Suite's Budget" : "Resume"}
          </Button>
        )}
        {ended?.status === "finished" && children}
        {candidate !== 0 && (
          <>
            <Button secondary={!proven} onClick={() => send({ type: "review-inline", candidate })}>
              Review Inline
            </Button>
            <Button secondary onClick={() => send({ type: "apply", candidate })}>
              Apply Best Prompt
            </Button>
            <Button secondary onClick={() => send({ type: "review", candidate })}>
              Review Diff
            </Button>
          </>
        )}
        <Button secondary onClick={() => send({ type: "share", selected: shared })}>
          Share…
        </Button>
      </div>
      <NextSteps view={view} />
    </section>
  );
}
