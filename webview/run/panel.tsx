import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { isJobName } from "../../src/features/summaries";
import { describeCases } from "../../src/reports/status";
import { bestOf, leaderOf, planOf, type RunView } from "../../src/runs/view";
import { describeModels, nameOf } from "../../src/runs/view/wording";
import { Tag } from "../components/controls";
import { savedSelection, saveSelection, send } from "../host";
import { JOB_ACTIONS, JOB_VIEWS } from "./job-views";
import { Notices } from "./notices";
import { Proposal } from "./proposal";
import { Spend } from "./spend";
import { type Runner, Status } from "./status";

export function Panel({ view, runner }: { view: RunView; runner: Runner }): VNode {
  // Until the user picks a candidate, the panel follows the best.
  const [picked, pick] = useState(savedSelection);
  const selected = view.candidates.get(picked ?? -1) ?? (view.ended ? leaderOf(view) : bestOf(view));
  const select = (id: number): void => {
    saveSelection(id);
    pick(id);
  };
  const { started } = view;
  const [JobView, JobActions] = isJobName(started.job) ? [JOB_VIEWS[started.job], JOB_ACTIONS[started.job]] : [];
  // Once there is an answer, it comes first, and what it cost comes last.
  const isFinished = view.ended?.status === "finished";
  const details = (
    <>
      <Spend view={view} live={runner !== "none" && !view.ended} />
      {!isFinished && <Notices all={view.notices} />}
    </>
  );

  return (
    <>
      <header>
        <h1>
          {nameOf(started)} {started.replay && <Tag>Replay</Tag>}
        </h1>
        <p class="faint">
          {describeModels(started)} · {describeCases({ ...started, plan: planOf(view) })} ·{" "}
          <button type="button" class="link" onClick={() => send({ type: "open-suite" })}>
            Open suite
          </button>
        </p>
      </header>
      <Status view={view} runner={runner} selected={selected}>
        {JobActions && <JobActions />}
      </Status>
      {isFinished ? <Notices all={view.notices} folded /> : details}
      {view.waiting && runner === "here" && <Proposal key={view.waiting.key} view={view} proposal={view.waiting} />}
      {JobView && <JobView key={started.suite} view={view} picked={picked} selected={selected} onSelect={select} />}
      {isFinished && details}
    </>
  );
}
