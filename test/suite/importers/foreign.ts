import { stringify } from "yaml";
import { startRun } from "../../../src/runner/start";
import { importSuite } from "../../../src/suite/importers";
import { ROLE_MODELS } from "../../support/endpoint";
import { bestResultsOf, endpointThat, folderWith } from "../../support/project";
import { surroundingsWith } from "../../support/shell";

const asTexts = (files) =>
  Object.fromEntries(
    Object.entries(files).map(([name, each]) => [name, typeof each === "string" ? each : stringify(each)]),
  );

/** Imports the first of the files. An object is written as YAML. */
export function imported(files, options = {}) {
  return importSuite(folderWith(asTexts(files)).path(Object.keys(files)[0]), options);
}

/** Runs a job on the first of the files, with a mock as the user's default endpoint. */
export async function ran(files, answer, job = "eval", { overrides, trusted = true, ...shell } = {}) {
  const endpoint = await endpointThat(answer);
  const folder = folderWith(asTexts(files));
  const notices = [];
  const run = await startRun(
    job,
    folder.path(Object.keys(files)[0]),
    { cache: false, overrides: overrides?.(endpoint.url) },
    surroundingsWith({
      defaults: { model: "usual", baseUrl: endpoint.url, roles: ROLE_MODELS, trusted },
      env: process.env,
      ...shell,
      onEvent: (event) => event.type === "notice" && notices.push(event.message),
    }),
  );
  const results = bestResultsOf(run);
  return { ...run, user: folder, requests: endpoint.requests, notices, results };
}
