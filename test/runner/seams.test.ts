import { expect, test } from "vitest";
import * as z from "zod";
import { RunInterrupted } from "../../src/runs/interruption";
import { Journal } from "../../src/runs/journal";
import { journalIn } from "../../src/runs/store";
import { suiteSchema } from "../../src/suite/schema";
import { furtherSettings } from "../../src/suite/schema/further-settings";
import { burnish } from "../support/cli";
import { project } from "../support/project";
import { stopAfter } from "../support/shell";

test("a suite key that no recipe names joins the fingerprint once it differs from its default", () => {
  const shape = { ...suiteSchema.shape, tone: z.string().optional(), depth: z.int().default(2) };
  const further = (given) => furtherSettings(z.object(shape).parse({ prompt: "p.md", ...given }), shape);
  expect(further({ depth: 2, budget: "heavy", queue: "redis://127.0.0.1", seed: 3 })).toEqual([]);
  expect(further({ tone: "dry", depth: 3 })).toEqual([
    ["tone", "dry"],
    ["depth", 3],
  ]);
});

test("a remedy ends in resuming for a run, and in trying again for other work", () => {
  const error = new RunInterrupted("budget", "It is spent.", "Raise it");
  expect([error.message, error.retryMessage]).toEqual([
    "It is spent. Raise it, then resume.",
    "It is spent. Raise it, then try again.",
  ]);
});

test("a resumed run does not record an event again because its wording changed", async () => {
  const { folder, view } = await (await project()).optimize(stopAfter(20));
  const journal = await Journal.reopen(folder, () => undefined);
  const original = journal.earlier.find(({ type }) => type === "candidate");
  journal.emit({ ...original, reason: "Other words" });
  journal.close();
  expect(journal.view.candidates.get(0).reason).toBe(view.candidates.get(0).reason);
});

test("a run of a job that a later release adds is listed, and asks for an update to go on", async () => {
  const user = await project();
  const { view } = await user.evaluate(stopAfter(5));
  const file = journalIn(`.burnish/runs/${view.started.run}`);
  user.write(file, user.read(file).replace('"job":"eval"', '"job":"later"'));
  expect((await burnish(user, "runs --json")).json()).toMatchObject([{ job: "later", status: "stopped" }]);
  expect((await burnish(user, "resume last")).stderr).toContain('has no job "later". Update Burnish');
});
