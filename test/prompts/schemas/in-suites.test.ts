import { describe, expect, test } from "vitest";
import { findAll } from "../../../src/prompts/find";
import { constantsIn } from "../../../src/prompts/schemas/constants";
import { conform } from "../../../src/prompts/write-back/conform";
import { loadSuite } from "../../../src/suite/load";
import { project, SUITE } from "../../support/project";
import { jsonLines } from "../../support/sorting-task";

const menu = (head) => `import { z } from "zod";
${head}
export const Menu = z.object({
  dishes: z.array(z.string()).describe(\`At most \${most} dishes, each as {name}\`),
  wine: z.string().describe("One bottle"),
});
`;
const IMPORTED = 'import { most } from "./settings";';

function kitchen(files, suite, rows = [{ input: "Lunch" }]) {
  const cases = jsonLines(rows.map((row) => ({ expected: "soup", ...row })));
  return project({ answer: () => "soup", files: { "sort.md": "Plan a meal.", "cases.jsonl": cases, ...files }, suite });
}

async function sentBy(user) {
  await user.evaluate();
  return user.endpoint.requests;
}

const dishesIn = (requests) =>
  requests.map((each) => each.response_format.json_schema.schema.properties.dishes.description).sort();

describe("an interpolation in a description", () => {
  test.each([
    ["a constant of the file", "const most = 4;", {}, {}],
    ["a column", IMPORTED, {}, { most: 4 }],
    ["a column, before a constant", "const most = 9;", {}, { most: 4 }],
    ["values", IMPORTED, { values: { most: 4 } }, {}],
    ["the column that variables names", "const most = 9;", { variables: { most: "guests" } }, { guests: 4 }],
  ])("is filled from %s", async (_, head, suite, row) => {
    const user = await kitchen({ "m.ts": menu(head) }, { schema: "m.ts#Menu", ...suite }, [{ input: "Lunch", ...row }]);
    expect(dishesIn(await sentBy(user))).toEqual(["At most 4 dishes, each as {name}"]);
  });

  test("is filled for each case, also where only another description is optimized", async () => {
    const rows = [2, 3].map((most) => ({ input: "Lunch", most }));
    const suite = { prompt: { system: "sort.md", wine: "m.ts#Menu.wine" } };
    expect(dishesIn(await sentBy(await kitchen({ "m.ts": menu(IMPORTED) }, suite, rows)))).toEqual([
      "At most 2 dishes, each as {name}",
      "At most 3 dishes, each as {name}",
    ]);
  });

  test("is filled in a tool and in its parameters", async () => {
    const tools = `KINDS = ["soup", "pie"]
@function_tool(description_override=f"Cooks {' or '.join(KINDS)}.")
def cook(dish: str = Field(description=f"For {guests} guests")): ...
`;
    const user = await kitchen({ "t.py": tools }, { tools: { file: "t.py", run: false } }, [{ input: "a", guests: 6 }]);
    expect((await sentBy(user))[0].tools[0].function).toMatchObject({
      description: "Cooks soup or pie.",
      parameters: { properties: { dish: { description: "For 6 guests" } } },
    });
  });

  test("must stay in a candidate, which is filled as the original is", async () => {
    const user = await kitchen({ "m.ts": menu("const most = 4;") }, { schema: "m.ts#Menu" });
    const { parts, program, cases } = await loadSuite(user.path(SUITE));
    const part = parts.find(({ name }) => name === "Menu.dishes");
    expect(conform("At most 4 dishes", part)).toEqual({ fault: expect.stringContaining("${most}") });
    const { format } = program.request({ "Menu.dishes": "Exactly ${most}" }, cases[0]);
    expect(format.schema.properties.dishes.description).toBe("Exactly 4");
  });

  test.each([
    [[{ input: "Lunch" }], /Nothing fills \$\{most\}.*values: \{ "most": VALUE \}/],
    [[{ input: "Lunch", most: 2 }, { input: "Tea" }], /has no "most"/],
  ])("that nothing fills is refused", async (rows, reason) => {
    const user = await kitchen({ "m.ts": menu(IMPORTED) }, { schema: "m.ts#Menu" }, rows);
    await expect(user.evaluate()).rejects.toThrow(reason);
  });

  test.each([
    ["a.ts", "const k = { n: 2 }; const d = `k.n is ${k.n}`;", "2"],
    ["a.ts", 'const k = ["a", "b"] as const; const d = `${k.join(", ")}`;', "a, b"],
    ["a.ts", 'const k = ["a", "b"]; const d = "Of " + k.length;', "2"],
    ["a.py", 'K = 3.0\nd = f"{K}"', "3.0"],
    ["a.py", 'K = True\nd = f"{K}"', "True"],
    ["a.py", 'K = 3\nd = f"{K:.2f}"', undefined],
    ["a.py", 'K = 3\ndef f(K):\n    d = f"{K}"', undefined],
    ["a.py", 'K = 3\ndef f():\n    global K\n    K = 4\nd = f"{K}"', undefined],
    ["a.ts", "const k = 3; function f({ k = 1 }) { const d = `${k}`; }", undefined],
    ["a.ts", "const k = 3; for (const k of all) { const d = `${k}`; }", undefined],
    ["a.ts", "let k = 3; k++; const d = `${k}`;", undefined],
  ])("is a constant only where the file shows its value: %s %s", async (file, source, value) => {
    const { slot } = (await findAll(file, source)).at(-1);
    expect([...(await constantsIn(file, source, slot)).values()]).toEqual(value === undefined ? [] : [value]);
  });
});

describe("a description whose name another string of the file would have", () => {
  test("is the one that is sent and optimized for a tool", async () => {
    const tools = `@function_tool(description_override="Lists today's dishes.")
def dishes(course: str) -> str:
    return f"Today's {course} is soup."
`;
    const user = await kitchen({ "t.py": tools }, { tools: { file: "t.py", run: false } });
    expect((await sentBy(user))[0].tools[0].function.description).toBe("Lists today's dishes.");
    const { span } = (await loadSuite(user.path(SUITE))).parts.find(({ name }) => name === "dishes");
    expect(tools.slice(span.start, span.end)).toBe(`"Lists today's dishes."`);
  });

  test("is refused where it is a comment, which has no other name", async () => {
    const tools = '/** Lists the dishes. */\nexport function dishes() {\n  const doc = "Soup";\n}';
    const user = await kitchen({ "t.ts": tools }, { tools: { file: "t.ts", run: false } });
    await expect(user.evaluate()).rejects.toThrow(/t\.ts:3: .* both named dishes\.doc/);
  });

  test("is the one that is sent for a field with a default", async () => {
    const model = `from pydantic import BaseModel, Field
class Menu(BaseModel):
    dishes: Annotated[str, Field(description="What is served")] = "soup"
`;
    expect(dishesIn(await sentBy(await kitchen({ "m.py": model }, { schema: "m.py" })))).toEqual(["What is served"]);
  });
});
