import { expect, test } from "vitest";
import { strictForOpenAi } from "../../../src/prompts/schemas/sdks/transforms";
import { bestOf } from "../../../src/runs/view";
import { applyBest, project } from "../../support/project";
import { reflectionsOf } from "../../support/searching";
import { binOf, jsonLines, parcels, parcelsIn, shownPrompt } from "../../support/sorting-task";

const MODELS = `from pydantic import BaseModel, Field

class Route(BaseModel):
    bin: str = Field(description="A bin")  # where it goes

class Parcel(BaseModel):
    label: str = Field(description="The label")
    route: Route
`;
const cases = parcels(90).map(({ parcel, expected }) => ({
  parcel,
  expected: { label: parcel, route: { bin: expected } },
}));
const files = { "models.py": MODELS, "cases.jsonl": jsonLines(cases) };
const binDescription = (request) => request.response_format.json_schema.schema.$defs.Route.properties.bin.description;

/** Gets the bin right only when its description says "by colour". */
function answer(request) {
  if (request.role === "reflector") return `\`\`\`\n${shownPrompt(request)}, "by colour"\n\`\`\``;
  const number = parcelsIn(request.text).at(-1);
  return JSON.stringify({
    label: `parcel-${number}`,
    route: { bin: binDescription(request).includes("by colour") ? binOf(number) : "none" },
  });
}

test("a schema is sent as the response format, and a nested description is optimized and written back to its place", async () => {
  const user = await project({ answer, files, suite: { schema: "models.py#Parcel" } });
  const { folder, view } = await user.optimize();
  expect(binDescription(user.endpoint.requests[0])).toBe("A bin");
  expect(view.ended).toMatchObject({ verdict: "better", test: { before: 0.5, after: 1 } });
  expect(Object.keys(bestOf(view).texts)).toEqual(expect.arrayContaining(["prompt", "Parcel.label", "Route.bin"]));

  const tested = user.endpoint.requests.at(-1).response_format;
  await applyBest({ folder, view });
  expect(user.read("models.py")).toBe(MODELS.replace('"A bin"', '"A bin, \\"by colour\\""'));
  await user.evaluate({ cache: false });
  expect(user.endpoint.requests.at(-1).response_format).toEqual(tested);
});

test("a small reflector that rewrites a description is shown no other text in a fence, and no placeholder to copy", async () => {
  const user = await project({
    answer,
    files: { ...files, "sort.md": "Follow {{schema}} for {{parcel}}" },
    suite: { schema: "models.py#Parcel", reflector: { maxTokens: 400 } },
  });
  await user.optimize();
  const { text } = reflectionsOf(user).find((request) => shownPrompt(request) === "A bin");
  expect(text).toContain("Route.bin");
  expect(text).toContain("Follow … for …");
  expect(text).not.toMatch(/\{\{|\bprompt\b/);
});

test("a description may come with no fence, and quotes its field's values while a prompt that is kept whole gains nothing", async () => {
  const bare = (request) =>
    request.role === "reflector" ? "Here it is:\n\nThe bin, by colour.\nWhy: It is clearer." : answer(request);
  const suite = { strategy: "evolve", schema: "models.py#Parcel", keep: ["Sort the parcel.\n\nParcel: {{parcel}}"] };
  const { view } = await (await project({ answer: bare, files, suite })).optimize();
  const texts = [...view.candidates.values()].map((candidate) => candidate.texts);
  expect(bestOf(view).texts["Route.bin"]).toBe("The bin, by colour.");
  expect(texts.map((each) => each["Route.bin"])).toContainEqual(
    expect.stringMatching(/^A bin\. For example: ("(red|green|blue)"(, )?){3}\.$/),
  );
  expect(new Set(texts.map(({ prompt }) => prompt)).size).toBe(1);
});

test("a description among the parts brings its schema along, and is the only one that may change", async () => {
  const user = await project({ answer, files, suite: { prompt: { user: "sort.md", bin: "models.py#Route.bin" } } });
  const { view } = await user.evaluate();
  expect(view.started.parts.map(({ name }) => name)).toEqual(["user", "bin"]);
  expect(JSON.stringify(user.endpoint.requests[0].response_format)).toContain("A bin");
});

test("{{schema}} shows the schema to a model whose server only enforces it", async () => {
  const user = await project({
    answer,
    files: { ...files, "sort.md": "{{schema}}\n{{parcel}}" },
    suite: { schema: "models.py#Parcel" },
  });
  await user.evaluate();
  const { text, response_format } = user.endpoint.requests[0];
  expect(strictForOpenAi(JSON.parse(text.split("\n")[0]))).toEqual(response_format.json_schema.schema);
});

test.each([
  [true, { type: "object", properties: { a: { type: "string" } }, required: ["a"], additionalProperties: false }],
  [false, { type: "object", properties: { a: { type: "object" } }, required: ["a"], additionalProperties: false }],
  [false, { type: "object", properties: { a: { type: "string" } }, additionalProperties: false }],
])("strict is %s for a schema that OpenAI would take so, or not (%#)", async (strict, schema) => {
  const user = await project({ answer: () => "red", suite: { schema } });
  await user.evaluate();
  expect(user.endpoint.requests[0].response_format.json_schema).toEqual({ name: "response", schema, strict });
});
