import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readSchema } from "../../../src/prompts/schemas";
import expected from "./pydantic/expected.json";
import { readChecked, texts } from "./user";

const MODELS = readFileSync(join(__dirname, "pydantic/models.py"), "utf8");
const HEAD = "from pydantic import BaseModel, Field\n";

test.each(Object.entries(expected))("%s is what Pydantic makes of it", async (name, json) => {
  const schema = await readChecked("models.py", MODELS, name);
  expect(schema.json).toEqual(json);
  expect(Object.keys(schema.json.properties ?? {})).toEqual(Object.keys("properties" in json ? json.properties : {}));
  expect(schema.notices).toEqual([]);
});

test("a description is named where it is defined, and points to everywhere that it is used", async () => {
  const { descriptions } = await readSchema("models.py", MODELS, "Escalation");
  expect(new Set(descriptions.map(({ found }) => found.schema))).toEqual(new Set(["Ticket", "Customer"]));
  expect(
    Object.fromEntries(
      descriptions.map(({ found, pointers }) => [found.name, pointers.map((pointer) => pointer.join("/"))]),
    ),
  ).toEqual({
    SUMMARY: ["properties/summary/description"],
    Score: ["properties/confidence/description", "properties/doubt/anyOf/0/description"],
    Urgency: ["$defs/Urgency/description"],
    Customer: ["$defs/Customer/description"],
    "Customer.name": ["$defs/Customer/properties/name/description"],
    "Customer.email": ["$defs/Customer/properties/email/description"],
    "Ticket.urgency": ["properties/urgency/description"],
    "Ticket.tags.item": ["properties/tags/items/description"],
    "Ticket.tags": ["properties/tags/description"],
  });
});

test("settings, plain classes, unused enums and command lines have no descriptions", async () => {
  const source = `${HEAD}
class Settings(BaseSettings):
    """Read from the environment."""
    key: str = Field(description="The key")
class Worker(Thread):
    """Works."""
class Colour(Enum):
    """Of the terminal."""
    RED = 1
parser = argparse.ArgumentParser(description="Sorts tickets")
`;
  expect(await texts("app.py", source)).toEqual({});
});

test("a DSPy signature's fields are descriptions, and its docstring is not", async () => {
  const source = `import dspy
class Answer(dspy.Signature):
    """Answer the question."""
    question = dspy.InputField(desc="As asked")
    answer = dspy.OutputField(desc="A few words")
`;
  expect(await texts("app.py", source)).toEqual({ "Answer.question": "As asked", "Answer.answer": "A few words" });
  const { json, notices } = await readChecked("app.py", source);
  expect(json.properties).toEqual({ answer: { type: "string", title: "Answer", description: "A few words" } });
  expect(notices).toEqual([expect.stringContaining("schema of its outputs")]);
});

test.each([
  ["an imported type", "class A(BaseModel):\n    b: Address", /app.py:3: .*`Address`.*Define it in this file/],
  [
    "an imported base",
    'class A(Base):\n    b: str = Field(description="B")',
    /app.py:2: .*`Base`.*write its fields into A/,
  ],
  ["a computed literal", "class A(BaseModel):\n    b: Literal[tuple(KINDS)]", /app.py:3: .*`tuple\(KINDS\)`/],
  ["a computed alias", "class A(BaseModel):\n    b: str = Field(alias=key())", /app.py:3: .*Write the alias out/],
  ["unknown settings", "class A(BaseModel):\n    b: str = Field(**extra)", /app.py:3: .*`extra`/],
  ["unknown configuration", "class A(BaseModel):\n    model_config = config()", /app.py:3: .*`config\(\)`/],
  ["a name with two values", "T = int\nT = str\nclass A(BaseModel):\n    b: T", /app.py:5: .*`T`/],
  ["an endless alias", 'T = list["T"]\nclass A(BaseModel):\n    b: T', /holds itself/],
  ["a plain class", "\nclass B:\n    c: int\nclass A(BaseModel):\n    b: B", /app.py:3: B is not a Pydantic model/],
])("%s is refused with its line", async (_, code, message) => {
  await expect(readSchema("app.py", `${HEAD}${code}\n`, "A")).rejects.toThrow(message);
});

test("a refinement that only the running program knows is left out, with a notice", async () => {
  const source = `${HEAD}class A(BaseModel):\n    b: int = Field(default=pick(), le=LIMIT, description=_("B"))\n`;
  const { json, notices } = await readSchema("app.py", source, undefined);
  expect(json).toEqual({ title: "A", type: "object", properties: { b: { title: "B", type: "integer" } } });
  expect(notices.map((notice) => /^app.py:3: The (\w+)/.exec(notice)?.[1]).sort()).toEqual([
    "default",
    "description",
    "maximum",
  ]);
});
