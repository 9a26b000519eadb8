import { expect, test } from "vitest";
import { fromPicoschema } from "../../src/prompts/formats/picoschema";
import { project } from "../support/project";

/** Evaluates one case on a prompt file, with a suite that gives only the endpoint. */
async function sent(name, frontMatter, suite = {}, model = {}) {
  const user = await project({
    answer: () => "x",
    files: { [name]: `---\n${frontMatter}\n---\nSay {{word}}.\n` },
    model: { name: undefined, ...model },
    suite: { prompt: name, data: [{ word: "x", expected: "x" }], ...suite },
  });
  await user.evaluate();
  const { messages, text, url, headers, role, ...body } = user.endpoint.requests[0];
  return { body, notices: user.events.flatMap((event) => (event.type === "notice" ? event.message : [])) };
}

const FIRST_PROMPTY = `model:
  api: chat
  configuration: { type: openai, name: small }
  parameters: { max_tokens: 40, temperature: 0.4, seed: 7, response_format: { type: json_object }, user: "\${env:WHO}" }`;

test("a .prompty file's model and parameters are sent, and a reference is named as unused", async () => {
  const { body, notices } = await sent("a.prompty", FIRST_PROMPTY);
  const response_format = { type: "json_object" };
  expect(body).toEqual({ model: "small", max_tokens: 40, temperature: 0.4, seed: 7, response_format });
  expect(notices).toEqual([expect.stringContaining("front matter: model.parameters.user.")]);
});

test("the suite's own settings and schema go first", async () => {
  const schema = { type: "object", properties: { a: { type: "string" } } };
  const suite = { schema, checks: ["equals"] };
  const { body } = await sent("a.prompty", FIRST_PROMPTY, suite, { name: "mine", temperature: 1 });
  expect(body).toMatchObject({ model: "mine", temperature: 1, seed: 7, response_format: { json_schema: { schema } } });
});

test("a second-generation .prompty file gives its options and its outputs", async () => {
  const { body, notices } = await sent(
    "a.prompty",
    `name: Pick One
model: { id: big, options: { maxOutputTokens: 30, topK: 5, stopSequences: [END] } }
outputs: [{ name: size, kind: float, description: In metres }]
tools: [{ name: look, kind: function }]`,
  );
  const properties = { size: { type: "number", description: "In metres" } };
  const schema = { type: "object", properties, required: ["size"], additionalProperties: false };
  expect(body).toEqual({
    model: "big",
    max_completion_tokens: 30,
    stop: ["END"],
    response_format: { type: "json_schema", json_schema: { name: "pick_one", strict: true, schema } },
  });
  expect(notices).toEqual([expect.stringContaining("front matter: tools, model.options.topK.")]);
});

test("a Dotprompt file gives its model, config and output schema", async () => {
  const { body, notices } = await sent(
    "a.prompt",
    "model: googleai/flash\nconfig: { topP: 0.8, maxOutputTokens: 9 }\noutput: { schema: { word: string } }",
  );
  const schema = { properties: { word: { type: "string" } } };
  expect(body).toMatchObject({
    model: "flash",
    top_p: 0.8,
    max_tokens: 9,
    response_format: { json_schema: { schema } },
  });
  expect(body).not.toHaveProperty("temperature");
  expect(notices).toEqual([]);
});

test("a schema that only the application's code defines is named as unused", async () => {
  const { body, notices } = await sent("a.prompt", "model: openai/m\noutput: { schema: Recipe }");
  expect(body).toEqual({ model: "m" });
  expect(notices).toEqual([expect.stringContaining("front matter: output.schema.")]);
});

test("Picoschema becomes JSON Schema", () => {
  expect(
    fromPicoschema({
      city: "string, Where, exactly",
      "stars?": "integer",
      "tags(array, What it has)": "string",
      "mood?(enum)": ["calm"],
      "rest(object)": { "(*)": "any" },
    }),
  ).toEqual({
    type: "object",
    properties: {
      city: { type: "string", description: "Where, exactly" },
      stars: { type: ["integer", "null"] },
      tags: { type: "array", items: { type: "string" }, description: "What it has" },
      mood: { enum: ["calm", null] },
      rest: { type: "object", properties: {}, additionalProperties: {} },
    },
    required: ["city", "tags", "rest"],
    additionalProperties: false,
  });
});
