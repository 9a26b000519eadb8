import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { STRATEGY_NAMES } from "../../src/features/optimize/search/strategies/names";
import { parseSignature, readOutputs } from "../../src/programs/signatures/fields";
import { burnish } from "../support/cli";
import { materialOf } from "../support/endpoint";
import { applyBest, bestResultsOf, courseOf, folderWith, project, SUITE } from "../support/project";
import { stopAfter } from "../support/shell";
import { binOf, fence, jsonLines, parcels, parcelsIn, shownPrompt } from "../support/sorting-task";

const resultsOf = async (user) => bestResultsOf(await user.evaluate());
const withCases = (rows, { files, ...rest }) =>
  project({ files: { "sort.md": "Help.", "cases.jsonl": jsonLines(rows), ...files }, ...rest });

describe("a conversation", () => {
  const echo = ({ role, text, messages }) => {
    if (role === "synthesizer")
      return text.includes("heard 2") && text.includes("Leave early") ? "Thanks. DONE" : "More?";
    return `heard ${messages.filter(({ role }) => role === "user").length}`;
  };

  test("follows a script, or a simulated user until they are done or out of turns", async () => {
    const rows = [{ turns: ["a", "b", "c"] }, { goal: "Leave early" }, { turns: '["a"]', goal: "Stay" }].map((row) => ({
      ...row,
      expected: "?",
    }));
    const user = await withCases(rows, { answer: echo, suite: { maxTurns: 5 } });
    const results = await resultsOf(user);
    expect(results.map(({ output }) => output)).toEqual(["heard 3", "heard 2", "heard 5"]);
    expect(results[2].trace.slice(0, 3).map(({ name, output }) => [name, output])).toEqual([
      ["user", "a"],
      ["model", "heard 1"],
      ["simulated user", "More?"],
    ]);
    expect(
      user.endpoint.requests.find(({ text }) => text.endsWith("\nc")).messages.map(({ content }) => content),
    ).toEqual(["Help.", "a", "heard 1", "b", "heard 2", "c"]);
    expect(user.endpoint.requests.filter(({ text }) => text.startsWith("Help.") && /Stay|Leave/.test(text))).toEqual(
      [],
    );
  });

  test("is shown whole to the judge", async () => {
    const answer = (request) => (request.role === "judge" ? '{"pass": true}' : echo(request));
    const user = await withCases([{ turns: ["a", "b"] }], {
      answer,
      suite: { checks: [{ type: "llm-rubric", value: "Kind" }] },
    });
    await user.evaluate();
    expect(materialOf(user.endpoint.requests.at(-1)).output_steps).toEqual([
      "user: a",
      "model: heard 1",
      "user: b",
      "model: heard 2",
    ]);
  });
});

describe("a signature", () => {
  test.each([
    ["q -> answer: number", 'So: {"reasoning": "x", "answer": "1,250.5"}', { answer: 1250.5 }],
    ["q -> answer: int", "Reasoning: two\n**Answer:** 2", { answer: 2 }],
    ["q -> answer: int", "2.5", 'It has no "answer".'],
    ["q -> answer", "Oslo", { answer: "Oslo" }],
    ["q -> ok: bool, tags: list[str]", '{"ok": "No", "tags": ["a"]}', { ok: false, tags: ["a"] }],
    ["q -> mood: Literal['glad', 'sad'], n: number[]", '{"mood": "Glad", "n": [1, "x"]}', '"n" must be [<number>, …].'],
    ["q -> mood: glad | sad", '{"mood": "cross"}', '"mood" must be "glad" or "sad".'],
  ])("%s reads %j", (fields, reply, read) => {
    expect(readOutputs(reply, parseSignature(fields).outputs)).toEqual(read);
  });

  const row = { question: "Two and two?", context: "Sums", expected: "4" };
  const signed = (signature, answer, more) =>
    withCases([row], {
      answer,
      suite: { signature, ...more },
      files: { "t.mjs": "/** Adds. */\nexport const add = (a, b) => a + b;\n" },
    });

  test("gets one repair, and a reply that still does not fit is scored", async () => {
    const user = await signed(
      { fields: "question, context -> answer: number", style: "chain-of-thought" },
      ({ messages }) => (messages.length > 2 ? '{"answer": 4}' : '{"answer": "four"}'),
    );
    expect((await resultsOf(user))[0]).toMatchObject({
      output: "4",
      score: 1,
      trace: [{ name: "model" }, { name: "repair" }],
    });
    expect(user.endpoint.requests[0].messages).toEqual([
      {
        role: "system",
        content: 'Help.\n\nReply with one JSON object: {"reasoning": <think step by step>, "answer": <number>}',
      },
      { role: "user", content: "question: Two and two?\ncontext: Sums" },
    ]);
    const stubborn = await signed("question -> answer: number", () => "four");
    expect((await resultsOf(stubborn))[0]).toMatchObject({
      score: 0,
      feedback: expect.stringContaining("even after a repair"),
    });
    expect(stubborn.endpoint.requests).toHaveLength(2);
  });

  test("as ReAct calls tools in plain text", async () => {
    const answer = ({ messages }) =>
      messages.length > 2
        ? `{"answer": ${messages.at(-1).content.slice(8)}}`
        : '{"tool": "add", "args": {"a": 2, "b": 2}}';
    const user = await signed({ fields: "question -> answer: number", style: "react" }, answer, { tools: "t.mjs" });
    expect((await resultsOf(user))[0]).toMatchObject({ output: "4", score: 1 });
    expect([user.endpoint.requests[0].tools, user.endpoint.requests[0].text]).toEqual([
      undefined,
      expect.stringContaining("- add: Adds."),
    ]);
  });

  test.each([
    ["question answer", /Write it as inputs -> outputs/],
    ["question -> answer: numbr", /no type "numbr"\. Did you mean "number"\?/],
    ["queston -> answer", /no column "queston"\. Did you mean "question"\?/],
    ["question: number -> answer", /cases\.jsonl:1: "question" must be <number>/],
  ])("%s is refused", async (fields, message) => {
    await expect((await signed(fields, () => "")).evaluate()).rejects.toThrow(message);
  });
});

describe("a pipeline", () => {
  const files = { "a.md": "Note down {{parcel}}", "b.md": "Pick a bin. Be quick." };
  const suite = { prompt: { note: "a.md", pick: "b.md" }, steps: ["note", "pick"] };
  /** The first step leaves out the number until it is told not to. */
  function answer(request) {
    const { role, text } = request;
    if (role === "reflector" && shownPrompt(request)) return fence(`Exactly. ${shownPrompt(request)}`);
    // Only the question of which step to blame names the steps. As the teacher, the reflector gets the task's requests.
    if (role === "reflector" && /\bpick\b/.test(text)) return text.includes("a parcel") ? "note" : "pick";
    if (text.includes("Note down")) return text.includes("Exactly") ? `parcel-${parcelsIn(text).at(-1)}` : "a parcel";
    return binOf(parcelsIn(request.messages.at(-1).content).at(-1) ?? 0);
  }

  test("the reflector sees each step, blames one, and the steps before a change cost nothing", async () => {
    const user = await project({ answer, files, suite: { ...suite, strategy: "evolve" } });
    const { view } = await user.optimize({ cache: false });
    expect(view.ended).toMatchObject({ verdict: "better", test: { after: 1 } });
    expect([...view.candidates.values()].find(({ move }) => move === "reflect").texts).toEqual({
      note: "Exactly. Note down {{parcel}}",
      pick: files["b.md"],
    });
    const reflection = user.endpoint.requests.find(
      ({ role, text }) => role === "reflector" && text.includes("Note down"),
    ).text;
    expect(reflection).toMatch(/parcel-\d+\n.*\ba parcel\n.*\bred\n/);
    const firsts = user.endpoint.requests
      .filter(({ role, text }) => role === "task" && text.includes("Note down"))
      .map(({ text }) => text);
    expect(new Set(firsts).size).toBe(firsts.length);
  });

  test.each(STRATEGY_NAMES)("the strategy %s works on it", async (strategy) => {
    const alternatives =
      strategy === "combine" ? [{ replace: "Note down", oneOf: ["Note down", "Exactly. Note down"] }] : undefined;
    const { view } = await (
      await project({ answer, files, suite: { ...suite, strategy, alternatives, budget: { calls: 600 } } })
    ).optimize();
    expect(view.ended).toMatchObject({ status: "finished", test: { cases: 30 } });
    expect(view.candidates.size).toBeGreaterThan(1);
    expect(view.usage.calls).toBeLessThanOrEqual(600);
  });

  test("a step has its own model, and a stopped run resumes to the same end", async () => {
    const steps = [{ name: "note", model: "small" }, "pick"];
    const [user, twin] = [
      await project({ answer, files, suite: { ...suite, steps } }),
      await project({ answer, files, suite: { ...suite, steps } }),
    ];
    const resumed = await user.resume(await user.optimize(stopAfter(50)));
    expect(courseOf(resumed)).toEqual(courseOf(await twin.optimize()));
    const models = (isFirst) =>
      new Set(
        user.endpoint.requests
          .filter(({ role, text }) => role === "task" && text.includes("Note down") === isFirst)
          .map(({ model }) => model),
      );
    expect([models(true), models(false)]).toEqual([new Set(["small"]), new Set(["mock"])]);
  });

  test.each([
    [{ steps: ["note", "pik"] }, /"prompt" names no "pik"\. Did you mean "pick"\?/],
    [{ signature: "a -> b" }, /"steps" and "signature" do not go together/],
  ])("%j is refused", async (changes, message) => {
    await expect((await project({ files, suite: { ...suite, ...changes } })).evaluate()).rejects.toThrow(message);
  });
});

describe("images and PDFs", () => {
  const [PNG, PDF] = ["1.png", "4.pdf"].map((name) => readFileSync(`examples/documents/receipts/${name}`));
  const files = { "sort.md": "Read {{scan}} now.", "cat.png": PNG, "bill.pdf": PDF, "fake.png": "text" };
  const scanning = (scans, suite) =>
    withCases(
      scans.map((scan) => ({ scan, expected: "x" })),
      { files, suite: { concurrency: 1, ...suite }, answer: () => "x" },
    );

  test("go as content parts where their variable stands, without their names, and the cache goes by their bytes", async () => {
    const user = await scanning(["file://cat.png", "file://bill.pdf", "cat.png"]);
    expect((await user.evaluate()).view.cases.get(0).files).toEqual(["cat.png"]);
    const [image, pdf, plain] = user.endpoint.requests.map(({ messages }) => messages[0].content);
    const url = `data:image/png;base64,${PNG.toString("base64")}`;
    expect(image).toEqual([
      { type: "text", text: "Read " },
      { type: "image_url", image_url: { url } },
      { type: "text", text: " now." },
    ]);
    expect([pdf[1].file.file_data, plain]).toEqual([
      `data:application/pdf;base64,${PDF.toString("base64")}`,
      "Read cat.png now.",
    ]);

    user.write("cat.png", Buffer.concat([PNG, Buffer.from([0])]));
    expect((await user.evaluate()).view.usage).toMatchObject({ calls: 1, cached: 2 });
  });

  test("a model with no vision gets a PDF's text, from the built command too", async () => {
    const user = await scanning(["bill.pdf"], { files: ["scan"], vision: false });
    expect((await burnish(user, `eval ${SUITE} --json`)).json().score).toBe(1);
    expect(user.endpoint.requests[0].text).toMatch(/^Read Taxi\nFare 18\.40[\s\S]* now\.$/);
  });

  test.each([
    ["file://dog.png", {}, /cases\.jsonl:1: There is no file dog\.png/],
    ["file://fake.png", {}, /fake\.png: This is not a PNG/],
    ["file://cat.png", { vision: false }, /This is an image/],
  ])("%s with %j is refused", async (scan, suite, message) => {
    await expect((await scanning([scan], suite)).evaluate()).rejects.toThrow(message);
  });

  test("a file outside the project is not sent", async () => {
    const user = await scanning([`file://${folderWith({ "mine.png": PNG }).path("mine.png")}`]);
    await expect(user.evaluate()).rejects.toThrow("is outside the project");
  });
});

describe("a skill", () => {
  const SKILL =
    "---\nname: bins\ndescription: Sorts things.\n---\n# Bins\n\n## Letters\n\nStamp each envelope.\n\n## Boxes\n\nWeigh each parcel.\n\n```sh\n# not a heading\n```\n";
  const applied = async (user) => {
    const { folder, view } = await user.optimize();
    expect(view.ended.verdict).toBe("better");
    await applyBest({ folder, view });
    return user.read("SKILL.md");
  };

  test("has its body rewritten a section at a time: the one that the failures are about", async () => {
    const answer = (request) =>
      request.role === "reflector"
        ? fence(`## Renamed\n\nTell its colour.`)
        : request.text.includes("colour")
          ? binOf(parcelsIn(request.text)[0])
          : "?";
    const rows = parcels(45).map(({ parcel, expected }) => ({ input: parcel, expected }));
    const user = await withCases(rows, {
      answer,
      files: { "SKILL.md": SKILL },
      suite: { prompt: "SKILL.md", strategy: "evolve", maxExamples: 0 },
    });
    expect(await applied(user)).toBe(SKILL.replace(/Weigh[\s\S]*```/, "Tell its colour."));
    expect(user.endpoint.requests.find(({ role }) => role === "reflector").text).not.toContain("envelope");
  });

  test("has its description optimized for triggering, among other skills", async () => {
    const answer = (request) => {
      if (request.role === "reflector") return fence("Sorts parcels: boxes only.");
      return request.text.includes("boxes only") && !request.text.includes("parcel-") ? "mail" : "I would load `bins`.";
    };
    const rows = Array.from({ length: 60 }, (_, at) => ({
      query: at % 2 ? `parcel-${at}` : `letter ${at}`,
      should_trigger: at % 2 === 1,
    }));
    const suite = {
      prompt: "SKILL.md#description",
      trigger: { others: { mail: "Posts letters" } },
      input: "query",
      expected: "should_trigger",
      maxExamples: 0,
    };
    const user = await withCases(rows, { answer, files: { "SKILL.md": SKILL }, suite });
    expect(await applied(user)).toBe(SKILL.replace("Sorts things.", '"Sorts parcels: boxes only."'));
    expect(user.endpoint.requests[0].text).toContain("- bins: Sorts things.\n- mail: Posts letters");
    expect(user.endpoint.requests.find(({ role }) => role === "reflector").text).toContain(
      "this request does not call for it",
    );
  });
});

describe.each([
  ["a conversation", { turns: true }, {}],
  ["tools", {}, { tools: "t.json" }],
  ["a signature", {}, { signature: "input -> bin" }],
  ["triggering", { expected: "yes" }, { prompt: "SKILL.md#description", trigger: true }],
])("on %s", (_, { turns, ...row }, suite) => {
  const files = {
    "sort.md": "Sort it. Be quick.",
    "SKILL.md": "---\nname: red\ndescription: Sort it. Be quick.\n---\nBody\n",
    "t.json": JSON.stringify([{ type: "function", function: { name: "weigh", description: "Weighs it." } }]),
  };
  const rows = parcels(30).map(({ parcel, expected }) => ({
    ...(turns ? { turns: ["Hi", parcel] } : { input: parcel }),
    expected,
    ...row,
  }));
  const answer = (request) =>
    request.role === "reflector" && shownPrompt(request)
      ? fence(`Exactly. ${shownPrompt(request)}`)
      : binOf(parcelsIn(request.text).at(-1) % 2 || 0);

  test.each(STRATEGY_NAMES)("the strategy %s searches", async (strategy) => {
    const alternatives =
      strategy === "combine" ? [{ replace: "Be quick.", oneOf: ["Be quick.", "Be slow."] }] : undefined;
    const running = (
      await withCases(rows, { answer, files, suite: { ...suite, strategy, alternatives, budget: "light" } })
    ).optimize();
    if (suite.trigger && strategy === "bootstrap") return expect(running).rejects.toThrow("has only descriptions");
    const { view } = await running;
    expect([view.ended.status, view.candidates.size > 1]).toEqual(["finished", true]);
  });
});
