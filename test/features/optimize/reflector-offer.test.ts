import { expect, test } from "vitest";
import { reflectorOfferFor } from "../../../src/features/optimize/reflector-offer";
import { strongestOf } from "../../../src/providers/models/strength";
import { loadSuite } from "../../../src/suite/load";
import { project, SUITE } from "../../support/project";

test.each([
  [["gpt-4", "gpt-5-mini", "gpt-5", "gpt-5.2", "gpt-5.2-pro", "o1-pro", "gpt-4.1"], "gpt-4.1-mini", "gpt-5.2"],
  [
    ["claude-haiku-4-5", "claude-opus-4-20250514", "claude-opus-4-5-20251101"],
    "claude-sonnet-4-5",
    "claude-opus-4-5-20251101",
  ],
  [["copilot/gpt-4o-mini", "copilot/claude-sonnet-4.5"], "qwen3:4b", "copilot/claude-sonnet-4.5"],
  [["llama3.3:70b", "qwen3:8b", "deepseek-r1:7b"], "qwen3:4b", "llama3.3:70b"],
  [["gpt-5.2", "gpt-4.1"], "gpt-5", undefined],
  [["router", "helper"], "mock", undefined],
])("of %j, a user of %s is offered %s", (names, current, strongest) => {
  expect(strongestOf(names, current)).toBe(strongest);
});

async function offerIn(user) {
  user.endpoint.models = ["gpt-4.1-mini", "gpt-5"];
  return reflectorOfferFor(await loadSuite(user.path(SUITE), { trusted: true }), user.shell());
}

test("the offer is at the task model's endpoint, has a price, and takes no call", async () => {
  const user = await project({ oneModel: true, model: { name: "gpt-4.1-mini" } });
  const { stronger } = await offerIn(user);
  expect(stronger.setting).toEqual({ name: "gpt-5", baseUrl: user.endpoint.url });
  expect([stronger.usd > 0.01, stronger.usd < 1, user.endpoint.requests]).toEqual([true, true, []]);
});

test("a suite that names its reflector gets no offer", async () => {
  expect(await offerIn(await project())).toBeUndefined();
});

test("a run says so if a small task model is its own reflector", async () => {
  const { view } = await (await project({ oneModel: true, model: { name: "gpt-4.1-mini" } })).optimize();
  expect(view.notices).toContainEqual(expect.stringContaining("gpt-4.1-mini also writes the new prompts"));
});
