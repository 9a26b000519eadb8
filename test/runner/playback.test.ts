import { readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { burnish } from "../support/cli";
import { folderWith } from "../support/project";

const bundled = (name) => readFileSync(path.join(__dirname, "../../examples/triage", name), "utf8");
const recording = bundled("recording.jsonl");
const exampleIn = (folder, changes = {}) =>
  folderWith({
    ".git/HEAD": "",
    [`${folder}/app.py`]: bundled("app.py"),
    [`${folder}/app.burnish.yaml`]: bundled("app.burnish.yaml"),
    [`${folder}/recording.jsonl`]: recording,
    ...changes,
  });
const PLAY = "optimize demo/app.burnish.yaml --playback demo/recording.jsonl";

test("the recorded run plays back with no engine, is labelled as a replay, and applies wherever the suite lies", async () => {
  // No request of today's search could match these, and the cases are not even there.
  const user = exampleIn("demo", { "demo/recording.jsonl": recording.replaceAll('"request":"', '"request":"old-') });
  const played = await burnish(user, `${PLAY} --json`);
  const ended = JSON.parse(recording.trim().split("\n").at(-1));
  expect(played.json()).toMatchObject({ verdict: "better", test: ended.test, usage: ended.usage, replay: true });
  expect(played.stderr).toContain("This is a replay of a recorded run");

  expect((await burnish(user, "runs")).stdout).toContain("(replay)");
  expect((await burnish(user, "apply last")).code).toBe(0);
  expect(user.read("demo/app.py")).toContain(played.json().best.prompt);
  expect(user.read("demo/app.py")).not.toBe(bundled("app.py"));
});

test("a journal with no end is refused, and leaves no run", async () => {
  const user = exampleIn("demo", { "demo/recording.jsonl": `${recording.split("\n").slice(0, 9).join("\n")}\n` });
  const { code, stderr } = await burnish(user, PLAY);
  expect([code, stderr]).toEqual([2, expect.stringContaining("Only the journal of a finished run")]);
  expect((await burnish(user, "runs --json")).json()).toEqual([]);
});
