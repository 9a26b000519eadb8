import { getLlama, LlamaJsonSchemaGrammar, LlamaLogLevel } from "node-llama-cpp";
import { afterAll, expect, test } from "vitest";
import type { Json, JsonObject } from "../../../src/base/json";
import { grammarSchema } from "../../../src/providers/local/grammar";

const llama = await getLlama({ gpu: false, build: "never", logLevel: LlamaLogLevel.disabled });
afterAll(() => llama.dispose());

/** Asks llama.cpp itself, which needs no model for this. The grammar wants line breaks after a value. */
function allows(schema: JsonObject, value: Json): boolean {
  const grammar = new LlamaJsonSchemaGrammar(llama, grammarSchema(schema));
  return Object(grammar)._testText(`${JSON.stringify(value)}\n\n\n\n`);
}

const text = { type: "string" };
const object = (properties: JsonObject, ...required: string[]): JsonObject => ({
  type: "object",
  properties,
  required,
});

test.each<[string, JsonObject, Json[], Json[]]>([
  [
    "optional properties",
    object({ a: text, b: text, c: text }, "b"),
    [{ b: "" }, { a: "", b: "" }, { a: "", b: "", c: "" }],
    [{}, { a: "", c: "" }, { b: "", d: "" }],
  ],
  ["anyOf", { anyOf: [{ enum: ["a"] }, { type: "null" }] }, ["a", null], ["b"]],
  ["several types", { type: ["object", "null"], properties: { a: text }, required: ["a"] }, [{ a: "" }, null], [{}]],
  ["any value", object({ a: {} }, "a"), [{ a: 1 }, { a: [{ b: null }] }, { a: { b: "" } }], [{}]],
  ["an unknown format", { type: "string", format: "email", maxLength: 2083 }, ["a@b.co"], [1]],
  ["a date", { type: "string", format: "date" }, ["2024-02-03"], ["soon"]],
  ["a length", { type: "string", maxLength: 1000, minLength: 1 }, ["a"], ["", "a".repeat(1001)]],
  ["a short range", { type: "integer", exclusiveMinimum: 0, maximum: 5 }, [1, 5], [0, 6]],
  ["a long range", { type: "integer", minimum: 0 }, [123456], [1.5]],
  ["a record", { type: "object", additionalProperties: { type: "number" } }, [{}, { a: 1, b: 2 }], [{ a: "" }]],
  ["a list", { type: "array", items: text, minItems: 1, maxItems: 1000 }, [["a", "b"]], [[], [1]]],
  ["a tuple", { type: "array", prefixItems: [text, { type: "boolean" }], items: false }, [["", true]], [["", true, 1]]],
  [
    "allOf",
    { allOf: [object({ a: text }, "a"), { $ref: "#/definitions/B" }], definitions: { B: object({ b: text }, "b") } },
    [{ a: "", b: "" }],
    [{ a: "" }],
  ],
  ["recursion", object({ next: { $ref: "#" } }), [{}, { next: { next: {} } }], [{ next: 1 }]],
  [
    "a root that is a reference",
    { $ref: "#/$defs/A", $defs: { A: object({ all: { type: "array", items: { $ref: "#/$defs/A" } } }, "all") } },
    [{ all: [{ all: [] }] }],
    [{ all: [{}] }],
  ],
])("the grammar follows %s", (_, schema, valid, invalid) => {
  expect(valid.filter((value) => !allows(schema, value))).toEqual([]);
  expect(invalid.filter((value) => allows(schema, value))).toEqual([]);
});

test("a reference to nothing ends the run, and is named", () => {
  expect(() => grammarSchema({ $ref: "#/$defs/Gone" })).toThrow("#/$defs/Gone");
});
