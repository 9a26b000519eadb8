import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { describeCases, describeModels, nameOf } from "../src/runs/narrate";
import { bestOf, type RunView } from "../src/runs/view";
import { Agreement } from "./agreement";
import { Breakdown } from "./breakdown";
import { Candidate } from "./candidate";
import { Candidates } from "./candidates";
import { Cases } from "./cases";
import { Contributions } from "./contributions";
import { Tag } from "./controls";
import { Grid } from "./grid";
import { savedSelection, saveSelection, send } from "./host";
import { Notices } from "./notices";
import { Proposal } from "./proposal";
import { Robustness } from "./robustness";
import { Spend } from "./spend";
import { type Runner, Status } from "./status";
import { Trends } from "./trends";

export function Panel({ view, runner }: { view: RunView; runner: Runner }): VNode {
  // Until the user picks a candidate, the panel follows the best.
  const [picked, pick] = useState(savedSelection);
  const selected = view.candidates.get(picked ?? -1) ?? bestOf(view);
  const select = (id: number): void => {
    saveSelection(id);
    pick(id);
  };
  const { started } = view;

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
      {started.job === "compare" && <Grid view={view} selected={selected?.id ?? 0} onSelect={select} />}
      {started.job === "vary" && <Robustness view={view} selected={picked} onSelect={select} />}
      {(started.job === "eval" || started.job === "optimize") && <Trends view={view} />}
      {selected && started.job !== "vary" && <Breakdown view={view} candidate={selected} />}
      {view.agreement && <Agreement view={view} />}
      {view.contributions.length > 0 && <Contributions view={view} />}
      {selected && started.job === "eval" && <Cases view={view} candidate={selected} base={undefined} />}
      {selected && started.job === "optimize" && (
        <div class="columns">
          <Candidates view={view} selected={selected} onSelect={select} />
          <Candidate key={selected.id} view={view} candidate={selected} />
        </div>
      )}
    </>
  );
}
