import { rmSync, utimesSync } from "node:fs";
import { expect, test } from "vitest";
import { locate } from "../../src/prompts/place";
import { listPrompts } from "../../src/worker/inspect/list";
import { scan } from "../../src/worker/inspect/scan";
import { folderWith } from "../support/project";

const model = (name: string, field = "str"): string =>
  `class ${name}(BaseModel):\n    value: ${field} = Field(description="What it holds")\n`;
const MODELS = `from pydantic import BaseModel, Field\n${model("Line")}${model("Order", "list[Line]")}${model("Settings")}`;
const ZOD = `import { z } from "zod";
const line = z.object({ sku: z.string().describe("The article") });
export const order = z.object({ lines: z.array(line).describe("What was bought") });
export const form = z.object({ email: z.string().describe("Where to write") });`;
const PARSE = 'client.chat.completions.parse(model="m", messages=messages, response_format=Order)';
const JSON_SCHEMA = '{"type": "object", "properties": {"sku": {"type": "string", "description": "The article"}}}';

/** The schemas that have a lens, which are also the rows of the Prompts view. */
async function shown(files: Record<string, string>, name: string): Promise<string[]> {
  const folder = folderWith({ "pyproject.toml": "", ...files });
  const file = folder.path(name);
  const lenses = await listPrompts(
    { file, notebook: false, sheets: [{ uri: file, text: files[name] ?? "" }] },
    undefined,
  );
  const rows = new Map(await scan(folder.root, Object.keys(files).map(folder.path))).get(file) ?? [];
  expect(rows.map((row) => row.name)).toEqual(lenses.map((lens) => lens.name));
  return rows.map((row) => row.name);
}

test.each([
  ["no call", "print(Order(value=[]))", []],
  ["a route", '@app.post("/o", response_model=Order)\ndef make(order: Order):\n    return llm.invoke(order.value)', []],
  ["a comment", `import openai\n# ${PARSE}`, []],
  ["an agent's context", 'Agent[Order](model="m", deps_type=Order)', []],
  ["a response format", PARSE, ["Line", "Order"]],
  ["LangChain", "chosen = Order\nchain = llm.with_structured_output(chosen)", ["Line", "Order"]],
  [
    "a variable after a text",
    'def f():\n  note = "a b"\n  chosen = Order\n  llm.bind_tools([chosen])',
    ["Line", "Order"],
  ],
  ["a helper", "answer = ask(prompt, Order)", ["Line", "Order"]],
  ["a tool's parameter", "@function_tool\ndef place(order: Order): pass", ["Line", "Order"]],
  ["a subclass", "class Rush(Order):\n    pass\nAgent(output_type=Rush)", ["Line", "Order"]],
  ["a prompt's text", 'import openai\ntext = f"Fill {Order.model_json_schema()}"', ["Line", "Order"]],
])("a model that another file imports for %s", async (_label, use, names) => {
  const files = { "shop/models.py": MODELS, "app/main.py": `from shop.models import Order\n${use}\n` };
  expect(await shown(files, "shop/models.py")).toEqual(names);
});

test.each([
  ["an alias", { "a.py": `from shop.models import Line as Order\n${PARSE}` }, ["Line"]],
  ["its module", { "a.py": "from shop import models\nllm.with_structured_output(models.Line)" }, ["Line"]],
  ["a suite", { "a.burnish.yaml": "prompt: p.md\nschema: shop/models.py#Settings\n" }, ["Settings"]],
  ["a namesake", { "mail/types.py": MODELS, "a.py": `from mail.types import Order\n${PARSE}` }, []],
  ["a test", { "tests/a.py": `from shop.models import Order\n${PARSE}` }, []],
])("a model that is used by way of %s", async (_label, files, names) => {
  expect(await shown({ "shop/models.py": MODELS, ...files }, "shop/models.py")).toEqual(names);
});

test("a zod schema is listed where it is sent, and not where it only checks input", async () => {
  const use =
    'import { form, order } from "@/lib/shapes";\nform.parse(body);\ngenerateObject({ model, schema: order });';
  expect(await shown({ "lib/shapes.ts": ZOD }, "lib/shapes.ts")).toEqual([]);
  expect(await shown({ "lib/shapes.ts": ZOD, "app/route.ts": use }, "lib/shapes.ts")).toEqual(["line", "order"]);
});

test("a tool, and a schema that is written out in its call, need no other file", async () => {
  const code = `${ZOD}\nconst sum = tool({ description: "Adds", inputSchema: z.object({}) });
const { object } = await generateObject({ model, schema: z.object({ a: z.string().describe("A") }) });`;
  expect(await shown({ "a.ts": code }, "a.ts")).toEqual(["sum", expect.stringMatching(/schema$/)]);
});

test("a schema is listed where the application's own record of a tool has it", async () => {
  const code = `${ZOD}\nregister({ name: "buy", schema: order, toolDescription });`;
  expect(await shown({ "a.ts": code }, "a.ts")).toEqual(["line", "order"]);
});

test("a JSON Schema is listed if a call loads it, and an API's description never is", async () => {
  const api = `openapi: 3.1.0\ncomponents:\n  schemas:\n    Order: ${JSON_SCHEMA}\n`;
  const use = 'client.responses.create(model="m", text=load("order.json"), tools=load("openapi.yaml"))\nimport openai';
  expect(await shown({ "order.json": JSON_SCHEMA }, "order.json")).toEqual([]);
  expect(await shown({ "order.json": JSON_SCHEMA, "a.py": use }, "order.json")).toEqual(["order"]);
  expect(await shown({ "openapi.yaml": api, "a.py": use }, "openapi.yaml")).toEqual([]);
});

test("a suite can name the description of a model that is not listed", async () => {
  expect((await locate({ file: "models.py", name: "Settings.value" }, MODELS)).text).toBe("What it holds");
});

test("the view follows a call in another file as it comes, changes and goes", async () => {
  const folder = folderWith({ "models.py": MODELS });
  const [models, app] = [folder.path("models.py"), folder.path("app.py")];
  const rowsAfter = async (file: string): Promise<string[] | undefined> =>
    new Map(await scan(folder.root, [file])).get(models)?.map(({ name }) => name);
  expect(await rowsAfter(models)).toEqual([]);
  folder.write("app.py", `from models import Order\n${PARSE}`);
  expect(await rowsAfter(app)).toEqual(["Line", "Order"]);
  folder.write("app.py", `from models import Settings as Order\n${PARSE}`);
  utimesSync(app, 1, 1);
  expect(await rowsAfter(app)).toEqual(["Settings"]);
  rmSync(app);
  expect(await rowsAfter(app)).toEqual([]);
});

test("the view leaves tests out", async () => {
  const prompt = 'SYSTEM_PROMPT = "Be brief."';
  const files = { "bot.py": prompt, "tests/bot.py": prompt, "test_bot.py": prompt, "latest.py": prompt };
  const folder = folderWith(files);
  const scanned = await scan(folder.root, Object.keys(files).map(folder.path));
  expect(scanned.flatMap(([file, rows]) => rows.map(() => file))).toEqual(["bot.py", "latest.py"].map(folder.path));
});
