import { unlessBroken } from "../../base/problem";
import { textsOf } from "../../prompts/part";
import type { Ended } from "../../runs/events";
import { listRuns } from "../../runs/history";
import type { Journal } from "../../runs/journal";
import { readView } from "../../runs/journal/read";
import { journalIn, storeOf } from "../../runs/store";
import { contrastBy } from "../../runs/view/contrast";

/** Holds an evaluation against the suite's last complete one, and records what has changed since. */
export async function compareWithPrevious({ folder, view, emit }: Journal): Promise<Ended["since"]> {
  const now = view.started;
  const last = (await listRuns([storeOf(folder)])).find(
    ({ started: { job, suite, at, only, replay }, ended }) =>
      job === now.job && suite === now.suite && at < now.at && !only && !replay && ended?.status === "finished",
  );
  const earlier = last && (await readView(journalIn(last.folder)).catch(unlessBroken));
  if (!earlier) return undefined;
  const { paired, pairs } = contrastBy((run) => [...(run.candidates.get(0)?.results.values() ?? [])], earlier, view);
  if (!paired) return undefined;

  const { run, at, parts, fingerprint } = earlier.started;
  if (fingerprint.checks !== now.fingerprint.checks) {
    emit({
      type: "notice",
      message: "The checks have changed since the last evaluation, so its score does not compare.",
    });
    return undefined;
  }
  const changed = pairs.filter(({ from, to }) => from !== to);
  const fixed = changed.filter(({ from, to }) => to > from).length;
  emit({
    type: "previous",
    at,
    texts: textsOf(parts),
    otherModels: fingerprint.models !== now.fingerprint.models,
    results: changed.map(({ on, from, before }) => ({ case: on.id, score: from, output: before.output })),
  });
  return { ...paired, run, fixed, broken: changed.length - fixed };
}
