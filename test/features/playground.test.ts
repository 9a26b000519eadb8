import { text } from "node:stream/consumers";
import { describe, expect, test } from "vitest";
import { chat, playgroundSetupOf, rate } from "../../src/features/playground";
import { fillFeedback, newVariablesOf } from "../../src/features/playground/new-variables";
import { transcribeWith } from "../../src/providers/models/connection";
import { resolveAlone } from "../../src/providers/settings/resolve";
import { bestOf } from "../../src/runs/view";
import { loadSuite } from "../../src/suite/load";
import { relayedFetch, serveRelay } from "../../src/worker/relay";
import { materialOf, streamChunk } from "../support/endpoint";
import { serverThat } from "../support/http-server";
import { project, SUITE } from "../support/project";
import { jsonLines, perfect, shownPrompt } from "../support/sorting-task";

const say = (message, more = {}) => ({ fields: {}, history: [], message, ...more });
const talk = (user, splits, unsaved = new Map(), changes = {}) =>
  chat(user.path(SUITE), splits, unsaved, user.shell(changes));

describe("a chat", () => {
  test("sends the unsaved prompt with its fields and history, and reports the reply as it comes", async () => {
    const answer = () => (response) => {
      response.writeHead(200, { "content-type": "text/event-stream" });
      response.end(`${streamChunk("Good ")}${streamChunk("day", "stop")}data: [DONE]\n\n`);
    };
    const user = await project({
      answer,
      suite: { data: undefined, flavours: { tone: { dry: [], warm: [] } } },
      files: { "sort.md": "Help." },
    });
    const unsaved = new Map([[user.path("sort.md"), "Be {{tone}}."]]);
    const stage = await playgroundSetupOf(user.path(SUITE), unsaved, user.shell().platform);
    expect(stage.fields).toEqual([{ name: "tone", value: "dry", choices: ["dry", "warm"] }]);

    const [heard, history] = [
      [],
      [
        { role: "user", content: "Hi" },
        { role: "assistant", content: "Yes?" },
      ],
    ];
    const [said] = await talk(user, [say("Again", { history, fields: { tone: "warm" } })], unsaved, {
      report: (news) => heard.push(news.text),
    });
    expect(user.endpoint.requests[0]).toMatchObject({
      stream: true,
      messages: [{ role: "system", content: "Be warm." }, ...history, { role: "user", content: "Again" }],
    });
    expect([heard, said.text]).toEqual([["Good ", "Good day"], "Good day"]);
  });

  test("says that a reply was empty, and does not pass it off as one", async () => {
    expect(await talk(await project({ answer: () => " " }), [say("Hi")])).toEqual([
      { error: expect.stringContaining("was empty") },
    ]);
  });

  test("a variable that is added after replies were rated gets its value in those", async () => {
    const user = await project({ files: { "sort.md": "Help." }, suite: { data: undefined } });
    await rate(user.path(SUITE), {
      group: "general",
      rating: "up",
      comment: "",
      reply: "Hello",
      values: { input: "Hi" },
    });
    user.write("sort.md", "Help on the {{plan}} plan.");
    expect(await newVariablesOf(user.path(SUITE), true)).toEqual(["plan"]);
    await fillFeedback(user.path(SUITE), { plan: "gold" });
    expect((await loadSuite(user.path(SUITE))).cases.map(({ values }) => values)).toEqual([
      { plan: "gold", input: "Hi" },
    ]);
  });

  test("has a run's winner beside it", async () => {
    const user = await project();
    const { view } = await user.optimize();
    const splits = await talk(user, [say("parcel-1"), say("parcel-1", { version: `run:${view.started.run}` })]);
    expect(splits.map((side) => side.text)).toEqual(["red", "green"]);
  });
});

describe("a rating", () => {
  /** The model is always right, and apologizes for a lost parcel only if it is told to. */
  function answer(request) {
    if (request.role === "reflector")
      return `\`\`\`\n${request.text.includes("Say sorry first") ? "Apologize. " : ""}${shownPrompt(request)}\n\`\`\``;
    if (request.role === "task")
      return /lost it/.test(request.text)
        ? request.text.includes("Apologize")
          ? "Sorry!"
          : "Too bad."
        : perfect(request);
    const { rubric, output } = materialOf(request);
    return JSON.stringify({ pass: !rubric.includes("Say sorry") || output.includes("Sorry") });
  }
  const thumbsDown = async (user, more) => {
    const [{ values, text: reply }] = await talk(user, [say("You lost it", more)]);
    await rate(user.path(SUITE), { group: "complaints", rating: "down", comment: "Say sorry first", reply, values });
  };

  test("thumbs-down changes what the next run optimizes for", async () => {
    const user = await project({ answer });
    expect((await user.optimize()).view.ended.verdict).toBe("unchanged");

    await thumbsDown(user);
    const { view } = await user.optimize();
    expect(bestOf(view).texts.prompt).toContain("Apologize.");
    const rated = [...view.cases.values()].find(({ tags }) => tags?.group === "complaints");
    expect([
      rated.side,
      view.candidates.get(0).results.get(rated.id).score,
      bestOf(view).results.get(rated.id).score,
    ]).toEqual(["validation", 0, 1]);
  });

  test("a run sends the very conversation that was rated, and holds out the same cases as before", async () => {
    const user = await project({ answer });
    const heldOut = ({ view }) =>
      [...view.cases.values()].flatMap(({ side, input }) => (side === "test" ? input : [])).sort();
    const before = heldOut(await user.optimize());
    await thumbsDown(user, {
      history: [
        { role: "user", content: "Hello" },
        { role: "assistant", content: "Hi" },
      ],
    });
    const { messages } = user.endpoint.requests.at(-1);
    user.endpoint.requests.length = 0;
    expect(heldOut(await user.optimize())).toEqual(before);
    expect(user.endpoint.requests.map((request) => request.messages)).toContainEqual(messages);
  });

  test("thumbs-up is the judge's reference, a later rating replaces an earlier, and feedback alone can run", async () => {
    const user = await project({ answer, suite: { data: undefined } });
    await thumbsDown(user);
    await rate(user.path(SUITE), {
      group: "g",
      rating: "up",
      comment: "",
      reply: "Too bad.",
      values: { parcel: "You lost it" },
    });
    const { view } = await user.evaluate();
    expect([view.cases.size, view.ended.score]).toEqual([1, 1]);
    expect(materialOf(user.endpoint.requests.at(-1)).rubric).toMatch(/a user liked.*"Too bad\."/);
  });

  test.each([
    [{ version: 2 }, /f\.jsonl:1: This Burnish reads feedback of version 1/],
    [{ rating: "sideways", reply: "", values: {} }, /f\.jsonl:1: "rating" is missing or wrong/],
  ])("the line %j is refused", async (line, message) => {
    const user = await project({ files: { "f.jsonl": jsonLines([line]) }, suite: { feedback: "f.jsonl" } });
    await expect(user.evaluate()).rejects.toThrow(message);
  });
});

test("a recording crosses the relay as a form, with its bytes and its key", async () => {
  let form;
  const baseUrl = await serverThat(async (request, response) => {
    const body = Buffer.from(await text(request.setEncoding("latin1")), "latin1");
    form = await new Response(body, { headers: request.headers }).formData();
    response.setHeader("content-type", "application/json");
    response.end(JSON.stringify({ text: ` ${request.url} ${request.headers.authorization} ` }));
  });
  const { platform } = (await project()).shell({
    fetch: relayedFetch(serveRelay(fetch)),
    storedKey: async () => "k",
  });
  const spec = resolveAlone({ name: "ears", baseUrl }, platform.defaults, platform, ".");

  const audio = new Uint8Array([0, 255, 128, 13, 10]);
  expect(await transcribeWith(spec, audio, platform)).toBe("/v1/audio/transcriptions Bearer k");
  expect([form.get("model"), new Uint8Array(await form.get("file").arrayBuffer())]).toEqual(["ears", audio]);
});
