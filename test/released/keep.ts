import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { stringify } from "yaml";
import { version } from "../../package.json";
import { startRun } from "../../src/runner/start";
import { burnish } from "../support/cli";
import { startEndpoint } from "../support/endpoint";
import { makeFolder } from "../support/folder";
import { stopAfter, surroundingsWith } from "../support/shell";
import { jsonLines, PROMPT, parcels, roleByPlaceholder, sorter } from "../support/sorting-task";
import { ADDRESS, fetchFrom } from "./address";
import { addCompanions } from "./companions";
import { surfaceOf } from "./surface";

/** Keeps what this version stores and offers, in a folder that the tests of every later version open. */
async function keep(target) {
  const suite = { prompt: "sort.md", data: "cases.jsonl", model: { name: "mock", baseUrl: ADDRESS } };
  const user = makeFolder({
    "sort.md": PROMPT,
    "cases.jsonl": jsonLines(parcels(36)),
    "sort.burnish.yaml": stringify({ version: 1, ...suite, budget: { calls: 200 } }),
  });
  const endpoint = await startEndpoint(sorter, roleByPlaceholder);
  const start = async (job, cache, changes, file = "sort.burnish.yaml") => {
    const shell = surroundingsWith({ fetch: fetchFrom(endpoint), ...changes });
    return (await startRun(job, user.path(file), { cache }, shell)).view.started.run;
  };
  try {
    const runs = {
      evaluated: await start("eval", true),
      searched: await start("optimize", true),
      stopped: await start("optimize", false, stopAfter(20)),
    };
    const { stdout: winner } = await burnish(user, `export ${runs.searched}`);
    const companions = await addCompanions(user, { suite, endpoint, start, searched: runs.searched });
    const stored = { runs, winner, companions, files: user.all() };
    mkdirSync(target);
    writeFileSync(path.join(target, "stored.json"), `${JSON.stringify(stored, undefined, 2)}\n`);
    writeFileSync(path.join(target, "surface.txt"), `${(await surfaceOf(user, runs)).join("\n")}\n`);
  } finally {
    user.remove();
    await endpoint.close();
  }
}

const target = path.join(__dirname, version);
if (existsSync(target)) throw new Error(`${version} is kept already. Raise the version in package.json.`);
keep(target);
