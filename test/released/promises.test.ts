import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { burnish } from "../support/cli";
import { project } from "../support/project";
import { fetchFrom } from "./address";
import { surfaceOf } from "./surface";

const releases = readdirSync(__dirname).filter((name) => /^\d/.test(name));

describe.each(releases)("what %s stored and offered", (release) => {
  const read = (name) => readFileSync(path.join(__dirname, release, name), "utf8");
  const { runs, winner, files } = JSON.parse(read("stored.json"));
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

  test("its cache answers an evaluation with no call", async () => {
    const user = await open();
    const { view } = await user.evaluate({ fetch: fetchFrom(user.endpoint) });
    expect(view.usage).toMatchObject({ calls: 0, cached: 36 });
    expect(user.endpoint.requests).toEqual([]);
  });
});
