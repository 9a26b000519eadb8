import { onTestFinished } from "vitest";
import { stringify } from "yaml";
import { resumeRun, startRun } from "../../src/jobs/start";
import { startEndpoint } from "./endpoint";
import { makeFolder } from "./folder";
import { jsonLines, PROMPT, parcels, sorter } from "./sorting-task";
import { surroundingsWith } from "./surroundings";

export const SUITE = "sort.burnish.yaml";

export function folderWith(files, atEnd = onTestFinished) {
  const folder = makeFolder(files);
  atEnd(folder.remove);
  return folder;
}

export async function endpointThat(answer, atEnd = onTestFinished) {
  const endpoint = await startEndpoint(answer);
  atEnd(endpoint.close);
  return endpoint;
}

/** A user's folder with a prompt, cases and a suite, and a mock endpoint for it. Both go when the test ends. */
export async function project({ answer = sorter, suite = {}, model = {}, files = {}, atEnd } = {}) {
  const endpoint = await endpointThat(answer, atEnd);
  const folder = folderWith({ "sort.md": PROMPT, "cases.jsonl": jsonLines(parcels(90)), ...files }, atEnd);
  const configure = (changes = {}) => {
    const settings = {
      prompt: "sort.md",
      data: "cases.jsonl",
      model: { name: "mock", baseUrl: endpoint.url, ...model },
    };
    folder.write(SUITE, stringify({ ...settings, budget: { calls: 400 }, ...suite, ...changes }));
  };
  configure();

  const events = [];
  const surroundings = ({ onEvent, ...changes } = {}) =>
    surroundingsWith({
      onEvent(event) {
        events.push(event);
        onEvent?.(event);
      },
      ...changes,
    });
  const start =
    (job) =>
    ({ suite = SUITE, cache = true, replay, stepByStep, from, overrides, ...changes } = {}) =>
      startRun(job, folder.path(suite), { cache, replay, stepByStep, from, overrides }, surroundings(changes));
  return {
    ...folder,
    endpoint,
    events,
    configure,
    surroundings,
    vary: start("vary"),
    optimize: start("optimize"),
    evaluate: start("eval"),
    compare: start("compare"),
    resume: (run, changes) => resumeRun(run.folder, surroundings(changes)),
  };
}

/** All that a run decided, without what only the clock or the order of replies sets. */
export function courseOf({ view }) {
  const candidates = [...view.candidates.values()].map(({ id, parent, move, texts, state, dropped, results }) => {
    const scores = [...results.values()].sort((a, b) => a.case - b.case).map((result) => [result.case, result.score]);
    return { id, parent, move, texts, state, dropped, scores };
  });
  return { candidates, bests: view.bests, searched: view.searched, verdict: view.ended.verdict, test: view.ended.test };
}
