import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { burnish } from "../support/cli";
import { drafter, isDraft, isPlan, PLAN, sizeOf } from "../support/drafting";
import { failure, materialOf } from "../support/endpoint";
import { folderWith, project, SUITE } from "../support/project";
import { binOf, jsonLines, parcels, parcelsIn, perfect, shownPrompt } from "../support/sorting-task";

const bare = (options = {}) => project({ answer: drafter(), ...options, suite: { data: undefined, ...options.suite } });
const generate = (user, flags = "") =>
  burnish(user, `generate ${SUITE} --count 12 --out new.csv --json ${flags}`.trim());
const countsOf = (rows, column) =>
  rows.reduce((counts, row) => Object.assign(counts, { [row[column]]: (counts[row[column]] ?? 0) + 1 }), {});

describe("generate", () => {
  test("drafts balanced cases with hard ones, marks them, and writes a data file that reads back the same", async () => {
    const user = await bare();
    const before = user.read(SUITE);
    const { code, json, stderr } = await generate(user);
    expect(code).toBe(0);
    expect(countsOf(json(), "expected")).toEqual({ red: 4, green: 4, blue: 4 });
    expect(countsOf(json(), "difficulty")).toEqual({ usual: 9, hard: 3 });
    expect(countsOf(json(), "written_by")).toEqual({ model: 12 });
    expect((await burnish(user, "cases new.csv --json")).json()).toEqual(json());
    expect(user.read(SUITE)).toBe(before);
    expect(stderr).toMatch(/data: new\.csv[\s\S]*Name one bin[\s\S]*- normalized/);
  });

  test("with --update the suite can be optimized, and its verdict says who wrote the cases", async () => {
    const user = await bare();
    user.write(SUITE, `# Mine\n${user.read(SUITE)}`);
    await generate(user, "--count 60 --update --intent Post-room");
    expect(user.read(SUITE)).toMatch(/^# Mine\nprompt: sort.md\n/);
    expect(user.endpoint.requests[0].text).toContain("Post-room");
    const { stdout } = await burnish(user, `optimize ${SUITE}`);
    expect(stdout).toMatch(/Better\..* A model wrote the cases, so real inputs may score differently\./);
    const { modelWritten } = (await burnish(user, `eval ${SUITE} --json`)).json();
    expect(modelWritten).toEqual({ cases: 60, of: 60 });
  });

  test("repeats and near repeats are dropped, asked for again, and a shortfall is told", async () => {
    const same = [
      "Where is my big parcel?",
      "where is my big parcel",
      "Where is my big parcel??",
      "Where is my bigg parcel?",
    ];
    const answer = (request) =>
      isPlan(request) ? '{"answer": "text"}' : `Sure!\n${JSON.stringify([...same, "Lost it"])}`;
    const user = await bare({ answer });
    const { code, json, stderr } = await generate(user);
    expect([code, json().map(({ parcel }) => parcel)]).toEqual([0, [same[0], "Lost it"]]);
    expect(stderr).toContain("Only 2 of 12 cases could be drafted");
  });

  test("a plan that is nonsense is asked for again and then refused, and is never served from the cache", async () => {
    const user = await bare({ answer: () => "Bananas" });
    const refused = await generate(user);
    expect([refused.code, user.endpoint.requests.length]).toEqual([3, 2]);
    expect(refused.stderr).toContain('did not say. It wrote: "Bananas"');
    const good = drafter();
    user.endpoint.answer = (request) => (isPlan(request) ? good(request) : "Bananas");
    expect((await generate(user)).stderr).toContain("No case was drafted");
    user.endpoint.answer = good;
    expect((await generate(user)).json()).toHaveLength(12);
  });

  test("where the teacher's calls fail, the cause is told and the labels are marked", async () => {
    const good = drafter();
    const answer = (request) =>
      isPlan(request) || isDraft(request) ? good(request) : failure(400, { message: "No teaching" });
    const { json, stderr } = await generate(await bare({ answer }));
    expect(countsOf(json(), "difficulty")).toEqual({ unchecked: 12 });
    expect(stderr).toMatch(/no answer to 12 cases.*No teaching/);
  });

  test("the whole cases of a reply that was cut off are kept, and none runs as a formula", async () => {
    const text = '{"cases": [{"Parcel": "=HYPERLINK(1)"}, {"parcel": "-5"}, {"parcel": "unfinis';
    const user = await bare({
      answer: (request) => (isPlan(request) ? '{"answer": "text"}' : { text, finish: "length" }),
    });
    await generate(user);
    expect(user.read("new.csv")).toMatch(/\n" =HYPERLINK\(1\)",.*\n-5,.*\n$/);
  });

  test("a case that was written for one label and gets another when it is answered takes that, and is marked", async () => {
    const drafting = drafter();
    const user = await bare({
      answer: (request) => (/parcel-0\b/.test(request.text) ? "Blue." : drafting(request)),
    });
    const disputed = (await generate(user)).json().filter(({ difficulty }) => difficulty === "disputed");
    expect(disputed).toMatchObject([{ parcel: "parcel-0", expected: "blue" }]);
  });

  test("a teacher writes the answers", async () => {
    const plan = { ...PLAN, answer: "short" };
    const user = await bare({
      answer: drafter({ plan, otherwise: (request) => `${request.model} ${perfect(request)}` }),
    });
    user.configure({ teacher: { name: "wise", baseUrl: user.endpoint.url } });
    const rows = (await generate(user)).json();
    expect(rows.map(({ expected }) => expected)).toEqual(
      rows.map(({ parcel }) => `wise ${binOf(parcelsIn(parcel)[0])}`),
    );
  });

  test("with cases at hand it takes their labels, repeats none, and shows the synthesizer no held-out one", async () => {
    const files = {
      "a.jsonl": jsonLines(parcels(9)),
      "b.jsonl": jsonLines(parcels(9, 9)),
      "c.jsonl": jsonLines(parcels(9, 18)),
    };
    const data = { train: "c.jsonl", validation: "b.jsonl", test: "a.jsonl" };
    const answer = drafter({ plan: { ...PLAN, labels: ["x", "y"] } });
    const user = await project({ answer, files, suite: { data } });
    const rows = (await generate(user)).json();
    expect(Object.keys(countsOf(rows, "expected")).sort()).toEqual(["blue", "green", "red"]);
    expect(Math.min(...rows.flatMap(({ parcel }) => parcelsIn(parcel)))).toBeGreaterThanOrEqual(27);
    expect(new Set(user.endpoint.requests.filter(isDraft).flatMap(({ text }) => parcelsIn(text)))).toEqual(
      new Set([18, 19, 20]),
    );
  });

  test("a cap or a dead endpoint keeps what was paid for, and a repeat pays only for the rest", async () => {
    const user = await bare();
    const capped = await generate(user, "--budget 3");
    expect([capped.code, capped.json().length, user.endpoint.answered]).toEqual([3, 4, 3]);
    await generate(user, "--out all.jsonl");
    expect(user.endpoint.answered).toBe(7 + 12);

    user.endpoint.answer = () => failure(401, { message: "Bad key" });
    const refused = await generate(user, "--out none.csv --no-cache");
    expect([refused.code, refused.stdout]).toEqual([3, ""]);
  });

  test.each([
    ["--out cases.jsonl", /cases\.jsonl: This file has cases already/],
    ["--out new.xlsx", /End its name in one of: \.csv/],
    ["--count 0", /whole number/],
  ])("%s is refused before any call", async (flags, message) => {
    const user = await bare();
    expect(await generate(user, flags)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
    expect(user.endpoint.requests).toEqual([]);
  });
});

describe("rules and flavours", () => {
  const suite = {
    prompt: "system.md",
    rules: ["Be brief"],
    flavours: {
      audience: { child: ["Use easy words"], expert: ["Cite a source"] },
      tone: { warm: ["Greet"], dry: null },
    },
  };
  function otherwise(request) {
    if (request.role === "reflector") return `\`\`\`\nREALLY cite.\n${shownPrompt(request)}\n\`\`\``;
    if (request.role === "task") return request.text.includes("REALLY") ? "See the source" : "Trust me";
    const { rules, output } = materialOf(request);
    const said = Object.entries(rules).map(([key, rule]) => [
      key,
      rule !== "Cite a source" || output.includes("source"),
    ]);
    return JSON.stringify({ reason: "No source.", ...Object.fromEntries(said) });
  }

  test("with no prompt: cases for every combination, a first prompt, and results by rule and flavour", async () => {
    const user = await bare({ answer: drafter({ otherwise }), suite });
    const rows = (await generate(user, "--count 48 --update")).json();
    expect(
      countsOf(
        rows.map(({ audience, tone }) => ({ both: `${audience} ${tone}` })),
        "both",
      ),
    ).toEqual({
      "child warm": 12,
      "child dry": 12,
      "expert warm": 12,
      "expert dry": 12,
    });
    expect(user.endpoint.requests.filter(isDraft).every((request) => sizeOf(request) <= 7)).toBe(true);
    expect(user.read("system.md")).toMatch(
      /- Be brief[\s\S]*audience is child:\n- Use easy words[\s\S]*{{audience}}.*{{tone}}/,
    );
    expect(parse(user.read(SUITE)).rules).toEqual(["Be brief"]);

    const evaluated = (await burnish(user, `eval ${SUITE} --json`)).json();
    const judged = user.endpoint.requests.filter(({ role }) => role === "judge").map(materialOf);
    expect(judged).toHaveLength(48);
    expect(judged.find(({ input }) => /child[\s\S]*dry/.test(input)).rules).toEqual({
      r1: "Be brief",
      r2: "Use easy words",
    });
    const shareOf = ({ breakdown }, wanted) => breakdown.find(({ name }) => name === wanted);
    expect(shareOf(evaluated, "Cite a source")).toEqual({ by: "rule", name: "Cite a source", cases: 24, score: 0 });
    expect(shareOf(evaluated, "child")).toMatchObject({ by: "audience", cases: 24, score: 1 });
    expect(shareOf(evaluated, "expert").score).toBeCloseTo((2 / 3 + 1 / 2) / 2);

    const optimized = (await burnish(user, `optimize ${SUITE} --json`)).json();
    expect(optimized.verdict).toBe("better");
    expect(shareOf(optimized, "Cite a source")).toMatchObject({ before: 0, score: 1 });
  });

  test.each([
    [{ audience: "chlid", tone: "dry" }, /cases\.jsonl:1: The suite has no audience "chlid"\. Did you mean "child"\?/],
    [{ audience: "child" }, /The cases have no column "tone"/],
  ])("a case with %j is refused", async (row, message) => {
    const files = { "system.md": "Help.", "cases.jsonl": jsonLines([{ input: "Hi", ...row }]) };
    await expect((await project({ files, suite })).evaluate()).rejects.toThrow(message);
  });
});

describe("pick", () => {
  test("a log's rare lines are among a few picks", async () => {
    const common = Array.from({ length: 3000 }, (_, at) => `12:${at} where is order ${at}?`);
    const rare = ["cancel my subscription today", "the app crashes on start", "ändern Sie meine Adresse"];
    const user = folderWith({ "app.log": [...common.slice(0, 1500), ...rare, ...common.slice(1500)].join("\r\n") });
    const picked = (await burnish(user, "pick app.log --count 4 --out few.jsonl --json"))
      .json()
      .map(({ input }) => input);
    expect(picked).toHaveLength(4);
    expect(picked).toEqual(expect.arrayContaining(rare));
  });

  test("each label gets its share, each topic a pick, and rows keep their columns", async () => {
    const about = (topic, expected) =>
      ["now", "please", "again", "today"].map((word) => ({ input: `${topic} ${word}`, expected, id: word }));
    const rows = [
      ...about("card was stolen", "a"),
      ...about("reset login password", "a"),
      ...about("open savings account", "b"),
    ];
    const user = folderWith({ "all.jsonl": jsonLines(rows) });
    const picked = (await burnish(user, "pick all.jsonl --count 4 --out few.csv --json")).json();
    expect(picked.map(({ input }) => input.split(" ")[0])).toEqual(["card", "reset", "open", "open"]);
    expect(rows).toEqual(expect.arrayContaining(picked));
  });
});
