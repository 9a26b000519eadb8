import type { RunSummary } from "../runs/history";
import { bestOf, type RunView, standingOf } from "../runs/view";

/** The `--json` shapes. Scripts rely on them: add keys, and never rename or remove one. */

export function runJson(view: RunView): object {
  const { started, ended, usage } = view;
  const head = { run: started.run, status: ended?.status ?? "stopped" };
  const tail = {
    ...(view.notices.length > 0 && { notices: view.notices }),
    usage,
    ...(ended?.cause && { cause: ended.cause.message }),
    ...(started.replay && { replay: true }),
  };
  const best = bestOf(view);
  if (started.job === "optimize") {
    return { ...head, verdict: ended?.verdict ?? null, test: ended?.test ?? null, best: best?.texts ?? null, ...tail };
  }
  const cases = Array.from({ length: started.plan.cases.validation }, (_, id) => {
    const result = best?.results.get(id);
    if (!result) return { output: null, score: null, error: "The run stopped before this case.", feedback: "" };
    return { output: result.output, score: result.score, error: result.error, feedback: result.feedback };
  });
  const { score, errors } = standingOf(view, best);
  return { ...head, score: ended?.score ?? score, errors, cases, ...tail };
}

export function summaryJson({ started, ended, live }: RunSummary): object {
  return {
    run: started.run,
    job: started.job,
    suite: started.suite,
    started: started.at,
    status: ended?.status ?? (live ? "running" : "stopped"),
    verdict: ended?.verdict ?? null,
    test: ended?.test ?? null,
    score: ended?.score ?? null,
    usage: ended?.usage ?? null,
    replay: started.replay !== undefined,
  };
}
