import { expect, test } from "vitest";
import { readSchema } from "../../../src/prompts/schemas";
import { readChecked, texts } from "./user";

const JSON_SCHEMA =
  '{ "type": "object", "properties": { "city": { "type": "string", "description": "Where" } }, "required": ["city"] }';
const SHAPE = '{ city: z.string().describe("Where") }';
const ZOD = `z.object(${SHAPE})`;
const NAMED = '"name": "get_weather", "description": "Looks it up"';
const BODY = ':\n    """Looks it up"""\n    return fetch(city)\n';

test.each([
  ["a.json", `[{ "type": "function", "function": { ${NAMED}, "parameters": ${JSON_SCHEMA} } }]`],
  ["a.json", `{ "tools": [{ ${NAMED}, "input_schema": ${JSON_SCHEMA} }] }`],
  [
    "a.yaml",
    "tools:\n  - name: get_weather\n    description: |-\n      Looks it up\n    parameters:\n      type: object\n      required: [city]\n      properties:\n        city:\n          type: string\n          description: Where\n",
  ],
  [
    "a.toml",
    '[[tools]]\nname = "get_weather"\ndescription = "Looks it up"\n[tools.parameters]\ntype = "object"\nrequired = ["city"]\nproperties.city = { type = "string", description = "Where" }\n',
  ],
  [
    "a.py",
    `def ask():\n    client.create(tools=[{"type": "function", ${NAMED}, "parameters": ${JSON_SCHEMA}, "strict": True}])\n`,
  ],
  ["a.py", `TOOL = types.Tool(name="get_weather", description="Looks it up", inputSchema=${JSON_SCHEMA})\n`],
  ["a.ts", `const tools: Tool[] = [{ ${NAMED}, input_schema: ${JSON_SCHEMA} as const }];`],
  [
    "a.ts",
    `await generateText({ tools: { get_weather: tool({ description: "Looks it up", inputSchema: ${ZOD}, async execute() {} }) } });`,
  ],
  ["a.ts", `export const get_weather = tool({ description: "Looks it up", parameters: jsonSchema(${JSON_SCHEMA}) });`],
  ["a.ts", `function main() { server.tool("get_weather", "Looks it up", ${SHAPE}, async () => ({})); }`],
  [
    "a.js",
    `server.registerTool("get_weather", { title: "Weather", description: "Looks it up", inputSchema: ${SHAPE} }, run);`,
  ],
  ["a.ts", `const weather = tool(async ({ city }) => city, { ${NAMED}, schema: ${ZOD} });`],
  ["a.ts", `const weather = new DynamicStructuredTool({ ${NAMED}, schema: ${ZOD}, func });`],
  ["a.py", `@tool\ndef get_weather(city: Annotated[str, "Where"])${BODY}`],
  ["a.py", `@tool("get_weather")\ndef weather(city: str = Field(description="Where"))${BODY}`],
  ["a.py", `@function_tool\nasync def get_weather(ctx: RunContextWrapper[Any], city: Annotated[str, "Where"])${BODY}`],
  [
    "a.py",
    `@mcp.tool(description="Looks it up")\ndef get_weather(city: Annotated[str, Field(description="Where")], ctx: Context):\n    """For people."""\n`,
  ],
])("a tool in %s: %s", async (file, source) => {
  expect(await texts(file, source)).toEqual({ get_weather: "Looks it up", "get_weather.city": "Where" });
  const { name, json, descriptions, notices } = await readChecked(file, source);
  expect(json).toMatchObject({ ...JSON.parse(JSON_SCHEMA), description: "Looks it up" });
  expect(Object.keys(json.properties ?? {})).toEqual(["city"]);
  expect([name, ...descriptions.map(({ found }) => found.schema)]).toEqual(Array(3).fill("get_weather"));
  expect(notices).toEqual([]);
});

test.each([
  ["a.ts", `const Place = ${ZOD};\nconst get_weather = tool({ description: "Looks it up", inputSchema: Place });`],
  ["a.ts", `const Place = ${SHAPE};\nserver.tool("get_weather", "Looks it up", Place, run);`],
  ["a.ts", `const Place = ${ZOD};\nconst tools = [{ ${NAMED}, parameters: z.toJSONSchema(Place) }];`],
  ["a.py", `Place = ${JSON_SCHEMA}\ntools = [{${NAMED}, "parameters": Place}]`],
  [
    "a.py",
    `class Place(BaseModel):\n    city: str = Field(description="Where")\n@tool(args_schema=Place)\ndef get_weather(city)${BODY}`,
  ],
  [
    "a.py",
    `class Place(BaseModel):\n    city: str = Field(description="Where")\ntools = [{${NAMED}, "input_schema": Place.model_json_schema()}]`,
  ],
])("parameters that are defined apart are named there, in %s: %s", async (file, source) => {
  const { descriptions } = await readChecked(file, source);
  expect(descriptions.map(({ found, pointers }) => [found.name, pointers])).toEqual([
    ["Place.city", [["properties", "city", "description"]]],
    ["get_weather", [["description"]]],
  ]);
});

test("a tool may have no parameters, or one that is called description", async () => {
  const source =
    'server.tool("ping", "Checks", run);\nserver.tool("file", { description: z.string().describe("What broke") }, run);';
  expect(await texts("a.ts", source)).toEqual({ ping: "Checks", "file.description": "What broke" });
  expect((await readChecked("a.ts", source, "ping")).json).toEqual({
    type: "object",
    properties: {},
    description: "Checks",
  });
});

test("a tool whose parameters are imported shows its description, and cannot be read whole", async () => {
  const source = 'const find = tool({\n  description: "Finds",\n  inputSchema: Query });';
  expect(await texts("a.ts", source)).toEqual({ find: "Finds" });
  await expect(readSchema("a.ts", source, "find")).rejects.toThrow(/a.ts:3: .*`Query`/);
});

test("two tools of one name are told apart", async () => {
  const source = 'server.tool("ping", "One", run);\nother.tool("ping", "Two", run);';
  expect(await texts("a.js", source)).toEqual({ ping: "One", "ping~2": "Two" });
});
