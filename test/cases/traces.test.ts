import { readFileSync } from "node:fs";
import path from "node:path";
import { createOpenAI } from "@ai-sdk/openai";
import { JsonTraceSerializer } from "@opentelemetry/otlp-transformer";
import { BasicTracerProvider, InMemorySpanExporter, SimpleSpanProcessor } from "@opentelemetry/sdk-trace-base";
import { generateText, jsonSchema } from "ai";
import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { readDataFile } from "../../src/cases/read-rows";
import { loadSuite } from "../../src/suite/load";
import { folderWith, project, SUITE } from "../support/project";
import { serviceThat } from "../support/services";
import { jsonLines } from "../support/sorting-task";

/** The exports in `traces/` are written by `record.py`, with the real SDKs. Those written here follow the tools' schemas. */

const SYSTEM = "You answer for the Café Lumière help desk. The customer is on the gold plan.";
const [ASKED, SAID] = ["Where is order 17?", "It is in Leeds."];
const parameters = { type: "object", properties: { order: { type: "integer" } }, required: ["order"] };
const TOOL = { name: "track", description: "Finds an order.", parameters };
const [system, user] = ["system", "user"].map((role) => (content) => ({ role, content }));
const calling = (args) => ({
  role: "assistant",
  content: null,
  tool_calls: [{ id: "call_1", type: "function", function: { name: "track", arguments: args } }],
});
const result = { role: "tool", tool_call_id: "call_1", content: "In Leeds" };
const chat = (args = '{"order": 17}') => ({
  model: "gpt-4o-mini",
  temperature: 0.2,
  tools: [{ type: "function", function: TOOL }],
  messages: [system(SYSTEM), user(ASKED), calling(args), result],
});
const CHAT = chat();
const REPARSED = chat('{"order":17}');
const MESSAGES = {
  model: "claude-haiku-4-5",
  max_tokens: 200,
  system: SYSTEM,
  tools: [{ name: "track", description: TOOL.description, input_schema: parameters }],
  messages: [
    user(ASKED),
    { role: "assistant", content: [{ type: "tool_use", id: "call_1", name: "track", input: { order: 17 } }] },
    user([{ type: "tool_result", tool_use_id: "call_1", content: "In Leeds" }]),
  ],
};
const ITEMS = [
  user(ASKED),
  { type: "function_call", call_id: "call_1", name: "track", arguments: '{"order": 17}' },
  { type: "function_call_output", call_id: "call_1", output: "In Leeds" },
];
const RESPONSES = { model: "gpt-4o-mini", temperature: 0.2, tools: [{ type: "function", ...TOOL }] };
const SENT = {
  chat: ["chat", CHAT],
  responses: ["responses", { ...RESPONSES, instructions: SYSTEM, input: ITEMS }],
  messages: ["messages", MESSAGES],
};
const RESPONSE = { choices: [{ message: { role: "assistant", content: SAID } }] };

const exported = (name) => readFileSync(path.join(__dirname, "traces", `${name}.jsonl`), "utf8");
const recordsOf = (name) => exported(name).trim().split("\n").map(JSON.parse);
const read = (name, content, options) => readDataFile(folderWith({ [name]: content }).path(name), options);
const callsOf = ({ rows }) => rows.map(({ call }) => [call.api, call.request]);
const gistOf = ({ rows }) => rows.map(({ call, values }) => [call.request, values.reply, values.conversation_id]);

const EXPORTS = [
  ["opentelemetry", [["chat", { ...REPARSED, tools: undefined }]], undefined],
  ["openinference", [SENT.chat, SENT.responses, SENT.messages], undefined],
  ["langfuse", [SENT.chat, ["responses", { ...RESPONSES, input: [system(SYSTEM), ...ITEMS] }]], undefined],
  ["langsmith", [SENT.chat, SENT.responses, SENT.messages, ["chat", REPARSED]], undefined],
  ["braintrust", [SENT.chat, SENT.responses, SENT.messages], { thumbs: 0 }],
  ["mlflow", [SENT.chat, SENT.responses, SENT.messages], { thumbs: false }],
];

describe.each(EXPORTS)("what the SDK of %s exports", (name, calls, ratings) => {
  test("gives the requests that were sent, their replies, their conversation and its rating", async () => {
    const file = await read("a.jsonl", exported(name));
    expect(callsOf(file)).toEqual(calls);
    for (const { values } of file.rows)
      expect({ ...values, history: 0 }).toEqual({
        input: ASKED,
        history: 0,
        reply: SAID,
        conversation_id: "chat-7",
        ratings,
      });
  });

  test("reads the same as Windows and spreadsheets save it", async () => {
    const [records, text] = [recordsOf(name), exported(name).replaceAll("\n", "\r\n")];
    const columns = [...new Set(records.flatMap(Object.keys))];
    const table = (delimiter) =>
      stringify(records, { header: true, columns, delimiter, record_delimiter: "\r\n", cast: { boolean: String } });
    const saved = [
      ["a.jsonl", `\uFEFF${text}`],
      ["a.jsonl", iconv.encode(text, "utf-16le", { addBOM: true })],
      ["a.jsonl", iconv.encode(text, "windows-1252")],
      ["a.json", JSON.stringify(records)],
      ["a.json", JSON.stringify({ data: records }, undefined, 2)],
      ["a.json", records.map((record) => JSON.stringify(record, undefined, 4)).join("\r\n")],
      ["a.csv", iconv.encode(table(";"), "windows-1252")],
      ["a.tsv", iconv.encode(table("\t"), "utf-16le", { addBOM: true })],
    ];
    const wanted = gistOf(await read("a.jsonl", exported(name)));
    for (const [at, [file, content]] of saved.entries())
      expect(gistOf(await read(file, content)), `${at}`).toEqual(wanted);
  });
});

const span = (attributes) => ({ name: "llm", context: { trace_id: "0x1" }, attributes });
const json = JSON.stringify;

test.each([
  [
    "a Langfuse observation, with a score on another line",
    [
      {
        id: "o",
        trace_id: "t",
        type: "GENERATION",
        session_id: "s",
        provided_model_name: "gpt-4o-mini",
        model_parameters: '{"temperature":0.2,"top_p":1}',
        input: json({ messages: CHAT.messages, tools: CHAT.tools }),
        output: json(RESPONSE.choices[0].message),
      },
      { id: "x", trace_id: "t", name: "thumbs", value: 0, data_type: "NUMERIC" },
    ],
    SENT.chat,
    { conversation_id: "s", ratings: { thumbs: 0 } },
  ],
  [
    "a Langfuse trace with its observations",
    [
      {
        id: "t",
        userId: "u",
        scores: [{ name: "thumbs", value: 1 }],
        observations: [{ traceId: "t", type: "GENERATION", input: CHAT, output: SAID }],
      },
    ],
    SENT.chat,
    { user_id: "u", ratings: { thumbs: 1 } },
  ],
  [
    "a Helicone request",
    [
      {
        request_id: "r",
        request_created_at: "2026",
        request_body: CHAT,
        response_body: RESPONSE,
        feedback_rating: false,
        request_properties: { "Helicone-Session-Id": "s" },
      },
    ],
    SENT.chat,
    { conversation_id: "s", ratings: { feedback: false } },
  ],
  [
    "a LangSmith run whose parent has the feedback",
    [
      {
        run_type: "chain",
        trace_id: "t",
        feedback_stats: { thumbs: { n: 1, avg: 0 } },
        child_runs: [
          {
            run_type: "llm",
            trace_id: "t",
            inputs: { ...CHAT, extra_headers: { Authorization: "key" } },
            outputs: RESPONSE,
          },
        ],
      },
    ],
    SENT.chat,
    { ratings: { thumbs: 0 } },
  ],
  ["a log of bodies as text", [{ id: 4, request: json(CHAT), response: json(RESPONSE) }], SENT.chat, { id: 4 }],
  [
    "a span of Claude in OpenTelemetry's form",
    [
      span({
        "gen_ai.operation.name": "chat",
        "gen_ai.provider.name": "anthropic",
        "gen_ai.request.model": MESSAGES.model,
        "gen_ai.request.max_tokens": 200,
        "gen_ai.conversation.id": "s",
        "gen_ai.system_instructions": json([{ type: "text", content: SYSTEM }]),
        "gen_ai.tool.definitions": json([{ type: "function", ...TOOL }]),
        "gen_ai.input.messages": json([
          { role: "user", parts: [{ type: "text", content: ASKED }] },
          { role: "assistant", parts: [{ type: "tool_call", id: "call_1", name: "track", arguments: { order: 17 } }] },
          { role: "user", parts: [{ type: "tool_call_response", id: "call_1", response: "In Leeds" }] },
        ]),
        "gen_ai.output.messages": json([{ role: "assistant", parts: [{ type: "text", content: SAID }] }]),
      }),
    ],
    SENT.messages,
    { conversation_id: "s" },
  ],
  [
    "a span with numbered attributes",
    [
      span({
        "llm.request.type": "chat",
        "gen_ai.request.model": "m",
        "gen_ai.prompt.0.role": "user",
        "gen_ai.prompt.0.content": ASKED,
        "gen_ai.completion.0.role": "assistant",
        "gen_ai.completion.0.content": SAID,
      }),
    ],
    ["chat", { model: "m", messages: [user(ASKED)] }],
    {},
  ],
  [
    "a row of Phoenix's table",
    [
      {
        "context.trace_id": "t",
        span_kind: "LLM",
        "attributes.llm.model_name": "m",
        "attributes.llm.input_messages": [{ "message.role": "user", "message.content": ASKED }],
        "attributes.llm.output_messages": [{ "message.role": "assistant", "message.content": SAID }],
      },
    ],
    ["chat", { model: "m", messages: [user(ASKED)] }],
    {},
  ],
  [
    "a call of Gemini's SDK",
    [
      {
        run_type: "llm",
        inputs: {
          model: "gemini-3-flash",
          contents: ASKED,
          config: { system_instruction: SYSTEM, max_output_tokens: 9 },
        },
        outputs: { candidates: [{ content: { parts: [{ text: SAID }] } }] },
      },
    ],
    [
      "gemini",
      {
        contents: [{ parts: [{ text: ASKED }] }],
        systemInstruction: { parts: [{ text: SYSTEM }] },
        generationConfig: { maxOutputTokens: 9 },
      },
    ],
    {},
  ],
])("%s is read", async (_, records, call, columns) => {
  const file = await read("a.jsonl", jsonLines(records));
  expect(callsOf(file)).toEqual([call]);
  expect(file.rows[0].values).toMatchObject({ input: ASKED, reply: SAID, ...columns });
});

test("the spans of the real AI SDK give the request that it sent", async () => {
  const service = await serviceThat(() => SAID);
  const exporter = new InMemorySpanExporter();
  const tracer = new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }).getTracer("app");
  const named = { toolCallId: "call_1", toolName: "track" };
  await generateText({
    model: createOpenAI({ baseURL: service.url, apiKey: "none" }).chat(CHAT.model),
    temperature: 0.2,
    system: SYSTEM,
    tools: { track: { description: TOOL.description, inputSchema: jsonSchema(parameters) } },
    messages: [
      user(ASKED),
      { role: "assistant", content: [{ type: "tool-call", ...named, input: { order: 17 } }] },
      { role: "tool", content: [{ type: "tool-result", ...named, output: { type: "text", value: "In Leeds" } }] },
    ],
    experimental_telemetry: { isEnabled: true, tracer },
  });
  const file = await read("a.json", Buffer.from(JsonTraceSerializer.serializeRequest(exporter.getFinishedSpans())));
  expect([callsOf(file), file.rows[0].values.reply]).toEqual([[["chat", REPARSED]], SAID]);
});

test("a framework's OpenInference span is put together from its flat attributes", async () => {
  const file = await read("a.jsonl", exported("openinference").replaceAll('"input.value"', '"other"'));
  expect([0, 2].map((at) => callsOf(file)[at])).toEqual([SENT.chat, SENT.messages]);
});

describe("a row that cannot be read", () => {
  const good = json({ request: CHAT, response: RESPONSE });

  test("is counted and named, and the rest are read", async () => {
    const lines = [
      good.slice(30),
      good,
      json({ request: json(CHAT).slice(0, -9) }),
      good,
      "{",
      json({ level: "info" }),
      good,
    ];
    const { rows, notices } = await read("a.jsonl", lines.join("\n"));
    expect(rows.map(({ location }) => location.line)).toEqual([2, 4, 7]);
    expect(notices).toEqual([
      "2 rows left out, on lines 1, 5: it is not JSON.",
      expect.stringMatching(/^1 row left out, on line 3: its request is cut off/),
      expect.stringMatching(/^1 row left out, on line 6: it is not a logged call/),
    ]);
  });

  test("gives the fix when all are so", async () => {
    const bare = span({ "gen_ai.operation.name": "chat" });
    await expect(read("a.jsonl", jsonLines([bare, bare]))).rejects.toThrow(
      /a\.jsonl:1: No call .*CAPTURE_MESSAGE_CONTENT/,
    );
  });

  test("never crashes the reader, whatever a field holds", async () => {
    const folder = folderWith({});
    const records = EXPORTS.flatMap(([name]) => recordsOf(name));
    const damage = fc.tuple(fc.constantFrom(...records), fc.nat(), fc.jsonValue({ maxDepth: 2 }));
    await fc.assert(
      fc.asyncProperty(fc.array(damage, { minLength: 20, maxLength: 20 }), async (damages) => {
        const damaged = damages.map(([record, place, value]) => {
          let [seen, nodes] = [0, 0];
          JSON.stringify(record, (_, each) => (nodes++ ? each : record));
          return JSON.stringify(record, (_, each) => (seen++ === 1 + (place % (nodes - 1)) ? value : each));
        });
        folder.write("a.jsonl", [...Array(20).fill(good), ...damaged].join("\n"));
        expect((await readDataFile(folder.path("a.jsonl"))).rows.length).toBeGreaterThanOrEqual(20);
      }),
      { seed: 1, numRuns: 40 },
    );
  });
});

test("a file of many pieces loses no call at their borders, and a sample is spread over it", async () => {
  const records = Array.from({ length: 3000 }, (_, id) => ({
    id,
    request: { messages: [user(`é"\\ ${"ü".repeat(id % 200)}`)] },
  }));
  for (const [name, content] of [
    ["a.jsonl", jsonLines(records).replaceAll("\n", "\r\n")],
    ["a.json", json(records)],
  ])
    expect(
      (await read(name, content)).rows.map(({ call, values }) => ({ id: values.id, request: call.request })),
    ).toEqual(records);
  const { rows, total } = await read("a.jsonl", jsonLines(records), { sample: 100 });
  expect([rows.length, total]).toEqual([100, 3000]);
  expect(rows.filter(({ values }) => values.id >= 1500).length).toBeGreaterThan(30);
});

describe("a suite", () => {
  async function loaded(prompt, rows, suite = {}) {
    const data = typeof rows === "string" ? rows : jsonLines(rows);
    const owner = await project({
      files: { "sort.md": prompt, "cases.jsonl": data },
      suite: { checks: ["is-json"], ...suite },
    });
    const { program, cases, notices } = await loadSuite(owner.path(SUITE));
    return { cases, notices, request: (text) => program.request(text ? { prompt: text } : {}, cases[0]) };
  }
  const TEMPLATE = SYSTEM.replace("gold", "{{plan}}");

  test("replays an export's calls in their commonest protocol, and names the others", async () => {
    const { cases, notices, request } = await loaded(TEMPLATE, exported("langsmith"));
    expect(cases.map(({ values, expected }) => [values.plan, expected])).toEqual([
      ["gold", undefined],
      ["gold", undefined],
    ]);
    expect(request("Plan: {{plan}}").recorded.body).toEqual({
      ...CHAT,
      messages: CHAT.messages.with(0, system("Plan: gold")),
    });
    expect(notices.join("\n")).toMatch(/Read as a LangSmith export.*"responses" is another protocol.*"messages" is/s);
  });

  test("sends an input that is a list of messages as those messages, with the prompt as the system's", async () => {
    const input = [system("Old."), user("Hi"), { role: "assistant", content: "Hello" }, user(ASKED)];
    const { request } = await loaded("New.", [{ input, output: { role: "assistant", content: SAID } }]);
    expect(request().messages).toEqual(input.with(0, system("New.")));
  });

  test.each([
    { input: [system(SYSTEM), user(ASKED)] },
    { messages: [system(SYSTEM), user(ASKED), { role: "assistant", content: SAID }] },
  ])("takes a variable that no column has from a chat log's own system message (%#)", async (row) => {
    const { request } = await loaded(TEMPLATE, [row]);
    expect(request("Plan: {{plan}}").recorded.body.messages).toEqual([system("Plan: gold"), user(ASKED)]);
  });

  test("maps any other shape by dotted paths, and keeps the answer from the model", async () => {
    const row = { data: { turns: [{ text: "Hi" }, { text: ASKED }], answer: "Leeds" }, meta: '{"user.plan":"gold"}' };
    const suite = { input: "data.turns[-1].text", expected: "data.answer", variables: { plan: "meta.user.plan" } };
    const { cases, notices, request } = await loaded(TEMPLATE, [row], suite);
    expect(request().messages).toEqual([system(SYSTEM), user(ASKED)]);
    expect([cases[0].expected, cases[0].values.data.answer, notices]).toEqual(["Leeds", null, []]);
    await expect(loaded(TEMPLATE, [row], { ...suite, expected: "data.anwser" })).rejects.toThrow(
      'Did you mean "data.answer"',
    );
  });

  test("takes a call's answer from a path into its record", async () => {
    const { cases } = await loaded(TEMPLATE, [{ request: CHAT, review: { right: "Leeds" } }], {
      expected: "review.right",
    });
    expect(cases[0].expected).toBe("Leeds");
  });

  test("still fills a judge's prompt with a log's bodies", async () => {
    const { request, notices } = await loaded("Grade this reply: {{response}}", [
      { request: CHAT, response: RESPONSE },
    ]);
    expect(request().messages).toEqual([user(`Grade this reply: ${json(RESPONSE)}`)]);
    expect(notices[0]).toContain("No logged call holds the prompt");
  });
});

describe("a log that went through another tool", () => {
  const asked = [{ role: "user", content: "NaN" }];
  const cell = (value) => `"${JSON.stringify(value).replaceAll('"', '""')}"`;
  const request = { model: "m", temperature: 0.5, messages: asked };
  const rowsIn = async (name, text) => (await readDataFile(folderWith({ [name]: text }).path(name))).rows;

  test.each([
    ["capitals", "a.csv", `ID,REQUEST\n1,${cell(request)}`],
    [
      "words",
      "a.csv",
      `Trace Id,Type,Model,Model Parameters,Input\nt,Generation,m,${cell({ temperature: 0.5 })},${cell(asked)}`,
    ],
    ["Python's NaN", "a.jsonl", `{"cost":NaN,"most":-Infinity,"request":${JSON.stringify(request)}}`],
    ["a role in capitals", "a.jsonl", JSON.stringify({ request }).replace("user", "User")],
  ])("reads the same with %s", async (_, name, text) => {
    expect((await rowsIn(name, text)).map(({ call }) => call.request)).toEqual([request]);
  });

  test("never drops a setting that has a decimal comma", async () => {
    await expect(rowsIn("a.jsonl", JSON.stringify({ request: { ...request, temperature: "0,5" } }))).rejects.toThrow(
      '"temperature" is not a plain number',
    );
  });
});
