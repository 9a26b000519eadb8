import { expect, test } from "vitest";
import { stringify } from "yaml";
import { readSchema } from "../../../src/prompts/schemas";
import { readChecked, texts } from "./user";

const ORDER = {
  $schema: "https://json-schema.org/draft/2020-12/schema",
  type: "object",
  description: "An order",
  properties: {
    description: { type: "string", description: "In the buyer's words,\nwhole", minLength: 1 },
    buyer: { $ref: "#/$defs/Person" },
    lines: {
      type: "array",
      items: { type: "object", description: "A line", properties: { sku: { description: "Its code" } } },
    },
    note: { anyOf: [{ type: "string", description: "Any" }, { enum: [-1.5] }], default: { description: "Only data" } },
  },
  $defs: { Person: { type: "object", properties: { email: { type: "string", description: "To reply to" } } } },
};
const WRITTEN = JSON.stringify(ORDER, null, 2);

test.each([
  ["Order.schema.json", WRITTEN],
  ["Order.yaml", stringify(ORDER)],
  ["app.py", `Order = ${WRITTEN}\n`],
  ["app.ts", `export const Order = ${WRITTEN} satisfies Schema;`],
  ["app.js", `ask({ response_format: { type: "json_schema", json_schema: { name: "Order", schema: ${WRITTEN} } } });`],
])("a JSON Schema in %s is read as it stands", async (file, source) => {
  const { name, json, descriptions } = await readChecked(file, source);
  expect([name, json]).toEqual(["Order", ORDER]);
  expect(descriptions.map(({ found }) => found.name)).toEqual([
    "Order",
    "Order.description",
    "Order.lines.item",
    "Order.lines.sku",
    "Order.note.option1",
    "Person.email",
  ]);
});

test.each([
  [
    "app.py",
    'CITY = {"type": "string", "description": "A city"}\nTrip = {"type": "object", "properties": {"to": CITY, "via": {**CITY}}}',
    "CITY",
  ],
  [
    "Trip.yaml",
    "type: object\nproperties:\n  to: &city { type: string, description: A city }\n  via: { <<: *city }\n",
    "Trip.to",
  ],
])("a part that %s uses twice is one description", async (file, source, name) => {
  const { descriptions } = await readChecked(file, source, "Trip");
  expect(descriptions.map(({ found, pointers }) => [found.name, pointers.length])).toEqual([[name, 2]]);
});

test.each([
  [
    "package.json",
    '{ "name": "a", "description": "A", "contributes": { "configuration": { "type": "object", "properties": { "a": { "type": "string", "description": "B" } } } } }',
  ],
  [
    "api.yaml",
    "openapi: 3.1.0\ninfo: { title: A, description: Its properties }\npaths:\n  /a:\n    get:\n      description: Gets\n      parameters:\n        - { name: id, in: path, description: The id, schema: { type: string } }\n",
  ],
  [
    "action.yml",
    "name: Build\ndescription: Builds a function\ninputs:\n  level: { description: How much, type: string }\n",
  ],
  ["story.ts", 'export default { name: "Button", description: "A button", parameters: { layout: "centered" } };'],
  ["broken.json", '{ "type": "object", "properties": { "a": { "description": "A" '],
])("%s holds no description", async (file, source) => {
  expect(await texts(file, source)).toEqual({});
});

test.each([
  ["a.json", '{ "type": "object", "properties": {\n"a": { "$ref": "b.json" } } }', /a.json:2: .*Copy that schema/],
  ["a.py", 'A = {"type": "object", "properties": {\n"a": {"enum": list(KINDS)}}}', /a.py:2: .*`list\(KINDS\)`/],
  ["a.js", 'const A = { type: "object", properties: { a: A } };', /a.js:1: This schema holds itself/],
  ["a.py", 'A = {"type": "object", "properties": {}}\nA["properties"]["a"] = extra()', /a.py:2: A is changed here/],
  [
    "a.js",
    'const K = ["a"];\nK.push(b);\nconst A = { type: "object", properties: { a: { enum: K } } };',
    /a.js:2: K is changed/,
  ],
])("what %s cannot say by itself is refused", async (file, source, message) => {
  await expect(readSchema(file, source, undefined)).rejects.toThrow(message);
});
