import { expect, test, vi } from "vitest";
import { findTwin } from "../../src/features/twin";
import { klOf } from "../../src/features/twin/divergence";
import { twinSettingsSchema } from "../../src/features/twin/result";
import { project, SUITE } from "../support/project";

/** A token is a word. The model says "yes" the more surely, the more of three words its prompt has. */
vi.mock("../../src/providers/models/token-model", () => {
  const pieces = (text) => text.match(/\s*\S+|\s+/g) ?? [];
  const expectations = async (messages) => {
    const words = messages[0].content.split(/\s+/);
    const yes = 0.05 + 0.3 * ["always", "say", "yes"].filter((word) => words.includes(word)).length;
    return [
      new Map([
        [1, yes],
        [0, 1 - yes],
      ]),
    ];
  };
  const model = {
    pieces,
    count: (text) => text.match(/\S+/g)?.length ?? 0,
    expectations,
    sample: async (messages) => ({ tokens: [1], text: (await expectations(messages))[0].get(1) > 0.9 ? "yes" : "no" }),
    surprisals: async (all) => all.map((piece) => (/say/.test(piece) ? 9 : /always|yes/.test(piece) ? 1 : 3)),
    following: async () => [" the", " {{evil}}"],
    close: async () => {},
  };
  return { openTokenModel: async () => model };
});

const PROMPT = "Dear model you must always and forever say a loud yes to this here thing {{parcel}}";
async function twinOf(settings, prompt = PROMPT, suite = {}) {
  const user = await project({ files: { "sort.md": prompt }, suite });
  return findTwin(user.path(SUITE), twinSettingsSchema.parse({ steps: 80, ...settings }), user.shell());
}

test("the divergence is Kullback and Leibler's", () => {
  const [p, q] = [
    [0.5, 0.5],
    [0.9, 0.1],
  ].map((each) => new Map(each.entries()));
  expect([klOf(p, p), klOf(p, q), klOf(q, p)]).toEqual([0, expect.closeTo(0.5108, 4), expect.closeTo(0.3681, 4)]);
});

test.each(["warm", "cold", { text: "nothing of use" }])(
  "from a start of %j, the search finds the tokens that matter, and keeps the variable",
  async (start) => {
    const { twin, cut, curve, outputs, tokens } = await twinOf({ length: 4, start });
    expect(twin.text.split(/\s+/)).toEqual(expect.arrayContaining(["always", "say", "yes", "{{parcel}}"]));
    expect([tokens, twin.tokens <= 4, twin.kl, cut.text]).toEqual([15, true, 0, "Dear model you must\n{{parcel}}"]);
    expect(cut.kl).toBeGreaterThan(2);
    expect(curve).toEqual(curve.toSorted((a, b) => b - a));
    expect(curve[0]).toBeGreaterThan(0);
    expect(outputs[0]).toEqual({ input: expect.stringMatching(/^parcel-\d+$/), original: "yes", twin: "yes" });
  },
);

test("a fluency penalty gives up an unlikely token", async () => {
  expect((await twinOf({ length: 4, fluency: 5 })).twin.text).not.toContain("say");
});

test.each([
  [{ length: 15 }, PROMPT, {}, /The prompt has 15 tokens\. Ask for a twin with fewer tokens/],
  [{}, PROMPT, { data: undefined }, /no cases to fill them from/],
  [{}, "{% if parcel %}Sort it{% endif %}", {}, /loops or conditions/],
])("what cannot have a twin is refused (%#)", async (settings, prompt, suite, message) => {
  await expect(twinOf(settings, prompt, suite)).rejects.toThrow(message);
});
