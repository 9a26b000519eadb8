import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { isJobName } from "../../src/features/summaries";
import { describeCases } from "../../src/reports/status";
import { bestOf, type RunView } from "../../src/runs/view";
import { describeModels, nameOf } from "../../src/runs/view/wording";
import { Tag } from "../components/controls";
import { savedSelection, saveSelection, send } from "../host";
import { JOB_VIEWS } from "./job-views";
import { Notices } from "./notices";
import { Proposal } from "./proposal";
import { Spend } from "./spend";
import { type Runner, Status } from "./status";

export function Panel({ view, runner }: { view: RunView; runner: Runner }): VNode {
  // Until the user picks a candidate, the panel follows the best.
  const [picked, pick] = useState(savedSelection);
  const selected = view.candidates.get(picked ?? -1) ?? bestOf(view);
  const select = (id: number): void => {
    saveSelection(id);
    pick(id);
  };
  const { started } = view;
  const JobView = isJobName(started.job) ? JOB_VIEWS[started.job] : undefined;

  return (
    <>
      <header>
        <h1>
          {nameOf(started)} {started.replay && <Tag>Replay</Tag>}
        </h1>
        <p class="faint">
          {describeModels(started)} · {describeCases(started)} ·{" "}
          <button type="button" class="link" onClick={() => send({ type: "open-suite" })}>
            Open suite
          </button>
        </p>
      </header>
      <div class="overview">
        <Status view={view} runner={runner} />
        <Spend view={view} live={runner !== "none" && !view.ended} />
      </div>
      <Notices all={view.notices} />
      {view.waiting && runner === "here" && <Proposal key={view.waiting.key} view={view} proposal={view.waiting} />}
      {JobView && <JobView view={view} picked={picked} selected={selected} onSelect={select} />}
    </>
  );
}
