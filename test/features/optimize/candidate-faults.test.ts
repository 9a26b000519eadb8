import { expect, test } from "vitest";
import { bestOf } from "../../../src/runs/view";
import { project } from "../../support/project";
import { ALL_RULES, reflectionsOf } from "../../support/searching";
import { jsonLines, PROMPT, parcels, reflect, reflecting, shownPrompt } from "../../support/sorting-task";

const reflected = (view) => [...view.candidates.values()].filter(({ move }) => move === "reflect");

test("a reply that is cut off while thinking makes no candidate, and counts as a failed proposal", async () => {
  let replies = 0;
  const answer = reflecting((request) =>
    replies++ === 0 ? { text: "<think>First I should", finish: "length" } : reflect(request),
  );
  const { view } = await (await project({ answer, suite: { concurrency: 1 } })).optimize();

  expect(view.failedProposals).toMatchObject([{ cause: expect.stringContaining("cut off") }]);
  expect(JSON.stringify(reflected(view).map(({ texts }) => texts))).not.toContain("First I should");
  expect(view.ended.verdict).toBe("better");
});

test("a reply that is cut off inside its fence makes no candidate", async () => {
  const answer = reflecting(() => ({ text: `\`\`\`\n{{parcel}} ${ALL_RULES} And never`, finish: "length" }));
  expect(reflected((await (await project({ answer })).optimize()).view)).toEqual([]);
});

test("a fence tagged markdown, around a prompt with a block of its own, gives the whole prompt", async () => {
  const prompt = `${ALL_RULES}\nAnswer like:\n\`\`\`text\nred\n\`\`\`\nParcel: {{parcel}}`;
  const { view } = await (
    await project({ answer: reflecting(() => `Sure!\n\`\`\`markdown\n${prompt}\n\`\`\`\nGood luck.`) })
  ).optimize();
  expect(bestOf(view).texts).toEqual({ prompt: `${prompt}\n` });
});

test.each([
  ["loses a variable", `${ALL_RULES} Sort it.`, "leaves out {{parcel}}"],
  ["adds a variable", `${ALL_RULES} Be {{tone}}. {{parcel}}`, "adds the variable {{tone}}"],
])("a proposal that %s is repaired, or else rejected, before any evaluation", async (_, faulty, fault) => {
  const stubborn = await project({ answer: reflecting(() => `\`\`\`\n${faulty}\n\`\`\``) });
  const { view } = await stubborn.optimize();
  expect(view.failedProposals[0].cause).toContain(fault);
  expect(stubborn.endpoint.requests.filter(({ role, text }) => role === "task" && text.includes(ALL_RULES))).toEqual(
    [],
  );

  const mends = reflecting(
    ({ messages }) => `\`\`\`\n${messages.at(-1).content.includes(fault) ? `${ALL_RULES} {{parcel}}` : faulty}\n\`\`\``,
  );
  expect(bestOf((await (await project({ answer: mends })).optimize()).view).texts.prompt).toBe(
    `${ALL_RULES} {{parcel}}\n`,
  );
});

test("cases of 200 kB are shortened in the middle for the reflector, and the prompt never is", async () => {
  const prompt = `${Array.from({ length: 900 }, (_, at) => `Rule ${at} holds.`).join(" ")}\n${PROMPT}`;
  const cases = parcels(9).map((row) => ({ ...row, parcel: `START ${"x".repeat(200_000)} ${row.parcel}` }));
  const user = await project({ files: { "sort.md": prompt, "cases.jsonl": jsonLines(cases) } });
  await user.optimize();

  const request = reflectionsOf(user)[0];
  expect(shownPrompt(request)).toBe(prompt.trim());
  expect(request.text.length).toBeLessThan(prompt.length + 30_000);
  expect(request.text).toMatch(/START x+ \[…[\d,]+ characters left out…\] x+ parcel-\d\b/);
});

test("cases are shortened further when the reflector's context is still too small", async () => {
  const tooLong = { status: 400, body: { error: { code: "context_length_exceeded", message: "Too many tokens" } } };
  const cases = parcels(60).map((row) => ({ ...row, parcel: `${"x".repeat(5000)} ${row.parcel}` }));
  const answer = reflecting((request) =>
    request.text.match(/x{100,}/g).join("").length > 2000 ? tooLong : reflect(request),
  );
  const { view } = await (await project({ answer, files: { "cases.jsonl": jsonLines(cases) } })).optimize();
  expect(view.failedProposals).toEqual([]);
  expect(view.ended.verdict).toBe("better");
});

test("when a child wins the result holds its text, and the search began from the user's", async () => {
  const user = await project();
  const { view } = await user.optimize();

  expect(user.endpoint.requests[0].text).toMatch(/^Sort the parcel\.\n\nParcel: parcel-\d+\n$/);
  expect(shownPrompt(reflectionsOf(user)[0])).toBe(PROMPT.trim());
  expect(view.candidates.get(0).texts.prompt).toBe(PROMPT);
  expect(bestOf(view).texts.prompt).toMatch(
    /^(Mind the (green|blue) bin\. ){2}Sort the parcel\.\n\nParcel: \{\{parcel\}\}\n$/,
  );
  expect(view.ended).toMatchObject({ verdict: "better", test: { before: 1 / 3, after: 1 } });
});

test.each([
  ["has no fenced block", () => "I cannot help with that.", "no prompt in a fenced block"],
  ["is refused by the endpoint", () => ({ status: 400, body: { error: { message: "Filtered" } } }), "Filtered"],
])("when every proposal %s, the run has failed, with the cause", async (_, reply, cause) => {
  const { view } = await (await project({ answer: reflecting(reply) })).optimize();
  expect(view.ended).toMatchObject({ status: "failed", cause: { message: expect.stringContaining(cause) } });
  expect(view.ended.verdict).toBeUndefined();
});

test.each(["auto", "gepa"])(
  "in %s, a reply that could not be used is asked for again by the next run",
  async (strategy) => {
    const user = await project({ suite: { strategy } });
    const { answer } = user.endpoint;
    user.endpoint.answer = reflecting(() => "I cannot help with that.");
    expect((await user.optimize()).view.ended.status).toBe("failed");
    user.endpoint.answer = answer;
    expect((await user.optimize()).view.ended.verdict).toBe("better");
    user.endpoint.requests.length = 0;
    await user.optimize();
    expect(user.endpoint.requests).toEqual([]);
  },
);
