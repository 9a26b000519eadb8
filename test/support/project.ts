import { onTestFinished } from "vitest";
import { stringify } from "yaml";
import { writeChanges } from "../../src/prompts/write-back/write-files";
import { withoutRequestSettings } from "../../src/providers/settings/request-settings";
import { resumeRun, startRun } from "../../src/runner/start";
import { changesFor } from "../../src/runs/changes";
import { retestRequest } from "../../src/runs/retests";
import { bestOf } from "../../src/runs/view";
import { ROLE_MODELS, startEndpoint } from "./endpoint";
import { makeFolder } from "./folder";
import { surroundingsWith } from "./shell";
import { jsonLines, PROMPT, parcels, roleByPlaceholder, sorter } from "./sorting-task";

export const SUITE = "sort.burnish.yaml";

export function folderWith(files, atEnd = onTestFinished) {
  const folder = makeFolder(files);
  atEnd(folder.remove);
  return folder;
}

export async function endpointThat(answer, { roleOf, atEnd = onTestFinished } = {}) {
  const endpoint = await startEndpoint(answer, roleOf);
  atEnd(endpoint.close);
  return endpoint;
}

/**
 * Names a mock model for each role that the suite leaves unnamed. Each has what it would have inherited from the task
 * model, such as the address, the key and the price.
 */
function withRoleModels(suite) {
  if (suite.model?.baseUrl === undefined) return suite;
  const inherited = withoutRequestSettings(suite.model);
  const roles = Object.entries(ROLE_MODELS)
    .filter(([role]) => typeof suite[role] !== "string" && suite[role]?.name === undefined)
    .map(([role, name]) => [role, { ...inherited, name, ...suite[role] }]);
  return { ...suite, ...Object.fromEntries(roles) };
}

/**
 * A user's folder with a prompt, cases and a suite, and a mock endpoint for it. Both go when the test ends.
 * With `oneModel`, the suite names only the task model, and the other roles default to it.
 */
export async function project({ answer = sorter, suite = {}, model = {}, files = {}, oneModel = false, atEnd } = {}) {
  const endpoint = await endpointThat(answer, { roleOf: oneModel ? roleByPlaceholder : undefined, atEnd });
  const folder = folderWith({ "sort.md": PROMPT, "cases.jsonl": jsonLines(parcels(90)), ...files }, atEnd);
  const configure = (changes = {}) => {
    const settings = {
      prompt: "sort.md",
      data: "cases.jsonl",
      model: { name: "mock", baseUrl: endpoint.url, ...model },
      budget: { calls: 400 },
      ...suite,
      ...changes,
    };
    folder.write(SUITE, stringify(oneModel ? settings : withRoleModels(settings), { aliasDuplicateObjects: false }));
  };
  configure();

  const events = [];
  const shell = ({ onEvent, ...changes } = {}) =>
    surroundingsWith({
      onEvent(event) {
        events.push(event);
        onEvent?.(event);
      },
      ...changes,
    });
  const start =
    (job) =>
    ({ suite = SUITE, cache = true, replay, stepByStep, from, retest, overrides, ...changes } = {}) =>
      startRun(job, folder.path(suite), { cache, replay, stepByStep, from, retest, overrides }, shell(changes));
  return {
    ...folder,
    endpoint,
    events,
    configure,
    shell,
    vary: start("vary"),
    optimize: start("optimize"),
    evaluate: start("eval"),
    compare: start("compare"),
    async retest({ folder }, { cases, ...changes } = {}) {
      const { overrides } = (await retestRequest(folder)).options;
      return start("retest")({ retest: { folder, cases }, overrides, ...changes });
    },
    resume: (run, changes) => resumeRun(run.folder, shell(changes)),
  };
}

const inCaseOrder = (results) => [...results.values()].sort((a, b) => a.case - b.case);

/** The results of a run's best candidate, in the order of the cases. */
export const bestResultsOf = ({ view }) => inCaseOrder(bestOf(view).results);

/** Writes a run's best candidate into the user's files. */
export const applyBest = ({ folder, view }) => writeChanges(changesFor(folder, view, bestOf(view)));

/** All that a run decided, without what only the clock or the order of replies sets. */
export function courseOf({ view }) {
  const candidates = [...view.candidates.values()].map(({ id, parent, move, texts, state, dropped, results }) => {
    const scores = inCaseOrder(results).map((result) => [result.case, result.score]);
    return { id, parent, move, texts, state, dropped, scores };
  });
  return { candidates, bests: view.bests, searched: view.searched, verdict: view.ended.verdict, test: view.ended.test };
}
