import type { VNode } from "preact";
import { nextStepsOf } from "../../src/reports/status";
import type { RunView } from "../../src/runs/view";
import type { NextAction } from "../../src/runs/view/causes";
import { Button } from "../components/controls";
import { send } from "../host";

const LABELS: Record<NextAction, string> = {
  preview: "Preview Request",
  "open-suite": "Edit the Suite",
  "open-data": "Open the Data",
  "add-cases": "Add Cases…",
  "choose-reflector": "Choose a Reflector…",
  optimize: "Optimize",
  "optimize-further": "Optimize Further",
  retest: "Test on More Cases",
};

/** The likely causes of a poor result, each with a button that leads on. */
export function NextSteps({ view }: { view: RunView }): VNode {
  return (
    <>
      {nextStepsOf(view).map(({ cause, fix, action, key }, at) => (
        <div key={cause} class="next-step">
          <p>
            {cause} <span class="faint">{fix}</span>
          </p>
          <Button secondary={at > 0} onClick={() => send({ type: "next-step", action, key })}>
            {LABELS[action]}
          </Button>
        </div>
      ))}
    </>
  );
}
