import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { outcomeOf } from "../../src/reports/status";
import { readOverview } from "../../src/runs/journal/overview-file";
import { readView } from "../../src/runs/journal/read";
import { journalIn } from "../../src/runs/store";
import { bestOf } from "../../src/runs/view";
import { viewFrom } from "../../src/runs/view/overview";
import { loadSuite } from "../../src/suite/load";
import { burnish } from "../support/cli";
import { project } from "../support/project";
import { fetchFrom } from "./address";
import { surfaceOf } from "./surface";

const releases = readdirSync(__dirname).filter((name) => /^\d/.test(name));

describe.each(releases)("what %s stored and offered", (release) => {
  const read = (name) => readFileSync(path.join(__dirname, release, name), "utf8");
  const { runs, winner, companions, files } = JSON.parse(read("stored.json"));
  const open = async () => {
    // A kept suite names one model, which has every role.
    const user = await project({ oneModel: true });
    for (const [name, text] of Object.entries(files)) user.write(name, text);
    return user;
  };

  test("every command, setting, flag, JSON key, suite key and export is still there", async () => {
    const today = new Set(await surfaceOf(await open(), runs));
    expect(
      read("surface.txt")
        .trim()
        .split("\n")
        .filter((name) => !today.has(name)),
    ).toEqual([]);
  });

  test("its runs are listed with their results, and its winner applies", async () => {
    const user = await open();
    const listed = Object.fromEntries((await burnish(user, "runs --json")).json().map((each) => [each.run, each]));
    expect(listed).toMatchObject({
      [runs.evaluated]: { status: "finished", score: 1 / 3 },
      [runs.searched]: { status: "finished", verdict: "better", test: { cases: 12, before: 1 / 3, after: 1 } },
      [runs.stopped]: { status: "stopped" },
    });
    expect((await burnish(user, `apply ${runs.searched}`)).code).toBe(0);
    expect(user.read("sort.md")).toBe(winner);
  });

  test("its stopped run goes on to a verdict", async () => {
    const user = await open();
    const folder = user.path(`.burnish/runs/${runs.stopped}`);
    const { view } = await user.resume({ folder }, { fetch: fetchFrom(user.endpoint) });
    expect(view.ended).toMatchObject({ status: "finished", verdict: "better" });
    expect(view.usage.calls - user.endpoint.answered).toBeGreaterThanOrEqual(20);
  });

  test.runIf(companions)("its recorded calls, feedback, rulings, moves and overview open", async () => {
    const user = await open();
    const { cases } = await loadSuite(user.path("recorded.burnish.yaml"));
    expect(cases.map(({ values, expected, call }) => [values.parcel, expected, call.request.seed])).toEqual(
      [0, 1, 2].map((number) => [`parcel-${number}`, "red", 7]),
    );
    const taught = await loadSuite(user.path("taught.burnish.yaml"));
    expect(taught.cases.at(-1)).toMatchObject({ group: "bins", values: { parcel: "parcel-1" } });
    expect(taught.rulings).toMatchObject([{ output: "red", pass: false, reason: "Green" }]);

    const folderOf = (run) => user.path(`.burnish/runs/${run}`);
    expect((await readView(journalIn(folderOf(companions.moved)))).started.parts[0].place.file).toBe("new.md");
    // An overview of an earlier format may be passed over, since the journal has it all.
    const kept = await readOverview(folderOf(runs.searched));
    const view = kept ? viewFrom(kept.overview) : await readView(journalIn(folderOf(runs.searched)));
    expect([outcomeOf(view).title, bestOf(view).texts.prompt]).toEqual(["Better", winner]);
  });

  test("its cache answers an evaluation with no call", async () => {
    const user = await open();
    const { view } = await user.evaluate({ fetch: fetchFrom(user.endpoint) });
    expect(view.usage).toMatchObject({ calls: 0, cached: 36 });
    expect(user.endpoint.requests).toEqual([]);
  });
});
