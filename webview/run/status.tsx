import type { VNode } from "preact";
import { outcomeOf, phaseOf } from "../../src/reports/status";
import { bestOf, type RunView } from "../../src/runs/view";
import { describeEstimate, parametersAdvice } from "../../src/runs/view/wording";
import type { ToPanel } from "../../src/worker/messages/panel";
import { Button } from "../components/controls";
import { send } from "../host";

export type Runner = Extract<ToPanel, { type: "events" }>["runner"];

/**
 * What the run is doing, or how it ended, with what the user can do about it.
 * Nothing here or in the status bar spins: with no GPU, an animation takes half a core from a local model.
 */
export function Status({ view, runner }: { view: RunView; runner: Runner }): VNode {
  const { ended, started } = view;
  if (!ended && runner !== "none") {
    return (
      <section class={view.pauses.size > 0 ? "status stopped" : "status"} aria-label="Status">
        <h2 role="status">{phaseOf(view)}…</h2>
        {[...view.pauses].map(([model, why]) => (
          <p key={model}>{why}</p>
        ))}
        <p>Expected: {describeEstimate(started.plan).replace("About", "about")}.</p>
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
  const candidate = bestOf(view)?.id ?? 0;
  const tuned = parametersAdvice(bestOf(view)?.parameters);
  const proven = ended?.verdict === "better";
  return (
    <section class={`status ${ended?.verdict ?? ended?.status ?? "stopped"}`} aria-label="Status">
      <h2 role="status">{title}</h2>
      <p class="verdict">{detail}</p>
      {advice && <p class="faint">{advice}</p>}
      {tuned && <p>{tuned}</p>}
      <div class="actions">
        {ended?.status !== "finished" && <Button onClick={() => send({ type: "resume" })}>Resume</Button>}
        {candidate !== 0 && (
          <>
            <Button secondary={!proven} onClick={() => send({ type: "apply", candidate })}>
              Apply Best Prompt
            </Button>
            <Button secondary onClick={() => send({ type: "review-inline", candidate })}>
              Review Inline
            </Button>
            <Button secondary onClick={() => send({ type: "review", candidate })}>
              Review Diff
            </Button>
          </>
        )}
        <Button secondary onClick={() => send({ type: "share" })}>
          Share…
        </Button>
      </div>
    </section>
  );
}
