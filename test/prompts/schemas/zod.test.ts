import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import * as z from "zod";
import { listSchemas, readSchema } from "../../../src/prompts/schemas";
import { find, readChecked, texts } from "./user";

const HEAD = `import { z } from "zod";
const KINDS = ["billing", "bug"] as const;
const LIMITS = { longest: 2_80 };
enum Tier { Free = "free", Paid = "paid" }
const Customer = z.object({ name: z.string().describe("Full name"), email: z.email().optional() }).describe("Who wrote");
`;

/** Runs the source, which Burnish itself never does. */
function zodsOwn(source: string): unknown {
  const { code } = transformSync(source.replace(/^import.*/, ""), { loader: "ts" });
  return z.toJSONSchema(new Function("z", `${code}; return S;`)(z));
}

test.each([
  'z.object({ a: z.string().min(1, "Say it").max(LIMITS.longest).describe("A"), "b-c": z.number().int().positive() })',
  'z.strictObject({ a: z.boolean().meta({ description: `A`, title: "T", examples: [true] }), b: z.null(), c: z.any() })',
  "z.looseObject({ a: z.enum(KINDS), b: z.enum([...KINDS, 'other']), c: z.nativeEnum(Tier), d: z.literal(Tier.Paid) })",
  'z.object({ a: z.array(z.string().describe("One")).min(1).describe("All"), b: z.int().describe("N").array().nonempty() })',
  'z.object({ a: z.string().optional().describe("A"), b: z.string().describe("B").nullable(), c: z.number().nullish() })',
  'z.object({ a: z.number().gte(-1.5).lt(9).default(0), b: z.array(z.string()).default(() => []), c: z.string().catch("x") })',
  'z.object({ a: z.string().email({ message: say() }), b: z.string().regex(/^\\d+$/).trim(), c: z.url(), d: z.uuid() }); function say() { return "" }',
  "z.object({ a: z.iso.datetime({ offset: true }), b: z.string().date(), c: z.coerce.number(), d: z.literal([1, 2]) })",
  'z.union([z.string().describe("Text"), z.number().describe("Count"), Customer]).or(z.null())',
  'z.discriminatedUnion("kind", [z.object({ kind: z.literal("a"), n: z.number().describe("N") }), z.object({ kind: z.literal("b") })])',
  'z.object({ a: z.record(z.string(), z.number().describe("V")), b: z.record(z.enum(KINDS), Customer) })',
  'z.object({ a: z.tuple([z.number().describe("X"), z.number()]), b: z.tuple([z.string()], z.boolean()) })',
  'z.object({ from: Customer, to: Customer.describe("Who gets it"), Customer, name: Customer.shape.name })',
  'Customer.extend({ id: z.int().describe("Id") }).merge(z.object({ more: z.string() })).omit({ email: true })',
  "Customer.pick({ name: true }).partial()",
  "Customer.required().passthrough()",
  "z.object({ ...Customer.shape, key: Customer.keyof() }).catchall(z.string()).refine((value) => value.name)",
  'z.intersection(Customer, z.object({ a: z.enum(KINDS).exclude(["bug"]) }))',
  'z.object({ a: Customer.meta({ id: "Person", description: "A person" }) })',
  'z.object({ title: z.string().describe("T"), get parts() { return z.array(S).describe("Below"); } }).describe("S")',
  'z.lazy(() => z.object({ next: S.optional(), description: z.string().describe("D") }))',
  'z.object({ tree: z.lazy(() => Tree) }); const Tree = z.object({ n: z.int().describe("N"), get kids() { return Tree.array() } })',
])("%s is what zod makes of it", async (code) => {
  const source = `${HEAD}const S = ${code};\n`;
  const { json, notices } = await readChecked("app.ts", source, "S");
  expect(JSON.stringify(json)).toBe(JSON.stringify(zodsOwn(source)));
  expect(notices).toEqual([]);
});

test("zod 3's own spellings are read", async () => {
  const source =
    'const S = z.object({ a: z.record(z.number()), b: z.string({ description: "B", required_error: "No" }) });';
  const modern = 'const S = z.object({ a: z.record(z.string(), z.number()), b: z.string().describe("B") });';
  expect((await readChecked("app.js", source)).json).toEqual(zodsOwn(modern));
});

const TICKET = `${HEAD}
export const Ticket = z.object({
  customer: Customer,
  address: z.object({ city: z.string().describe("City") }).describe("Address"),
  lines: z.array(z.object({ sku: z.string().describe("Sku") }).describe("Line")).describe("Lines"),
  "a/b#c": z.string().default({ description: "data" }).describe(WHY),
  pay: z.discriminatedUnion("by", [z.object({ by: z.literal("card"), last: z.string().describe("Digits") })]),
}).describe("Ticket");
const WHY = "Why";
export async function classify() {
  const { object } = await generateObject({ schema: z.object({ ok: z.boolean().describe("Ok") }) });
}
test.describe("a suite", () => {});
`;

test("names come from places, and survive edits around them", async () => {
  const named = {
    Customer: "Who wrote",
    "Customer.name": "Full name",
    Ticket: "Ticket",
    "Ticket.address": "Address",
    "Ticket.address.city": "City",
    "Ticket.lines": "Lines",
    "Ticket.lines.item": "Line",
    "Ticket.lines.sku": "Sku",
    "Ticket.pay.card.last": "Digits",
    WHY: "Why",
    "classify.schema.ok": "Ok",
  };
  expect(await texts("app.ts", TICKET)).toEqual(named);
  const edited = TICKET.replace("customer:", '"a/b#d": z.int().describe("New"),\n  customer:');
  expect(await texts("app.ts", edited)).toEqual({ ...named, "Ticket.a_b_d": "New" });
  expect((await find("app.ts", TICKET)).find(({ name }) => name === "Ticket.lines.sku")).toMatchObject({
    kind: "description",
    schema: "Ticket",
  });
});

test("with no name, the schema that no other uses is read, or the names are listed", async () => {
  expect((await readSchema("app.ts", `${HEAD}const S = z.array(Customer);`, undefined)).name).toBe("S");
  await expect(readSchema("app.ts", TICKET, undefined)).rejects.toThrow("Customer, Ticket, classify.schema.");
  await expect(readSchema("app.ts", TICKET, "Tiket")).rejects.toThrow('Did you mean "Ticket"?');
  await expect(readSchema("app.ts", "const a = 1;", undefined)).rejects.toThrow("app.ts: No schema or tool");
  expect(await listSchemas("app.ts", HEAD)).toEqual([{ name: "Customer", start: HEAD.indexOf("z.object") }]);
});

test.each([
  ["Address", /app.ts:7: .*`Address`.*Define it in this file/],
  ["z.enum(Object.keys(teams))", /app.ts:7: .*`Object`/],
  ["z.object({ ...shared })", /app.ts:7: .*`shared`/],
  ["z.object({ [key]: z.string() })", /app.ts:7: .*`\[key\]/],
  ["z.date()", /app.ts:7: .*z.iso.datetime/],
  ["z.array(S)", /app.ts:7: `S` is used in its own definition/],
  ["Customer\n.deepPartial()", /app.ts:8: .*`deepPartial\(\)`/],
  ["Customer.constructor()", /app.ts:7: .*`constructor\(\)`/],
  ["Customer.pick({ age: true })", /app.ts:\d: Zod makes no JSON Schema/],
])("%s is refused with its line, and the descriptions beside it are still found", async (code, message) => {
  const source = `${HEAD}const S = z.object({ b: z.string().describe("B"),\n a: ${code} });`;
  await expect(readSchema("app.ts", source, "S")).rejects.toThrow(message);
  expect(await texts("app.ts", source)).toHaveProperty(["S.b"], "B");
});

test("what only refines a schema, and cannot be told, is a notice", async () => {
  const source =
    "const S = z.object({\n a: z.string().max(LIMIT),\n b: z.string().transform(trim).describe(`In ${unit}`),\n c: z.number().default(() => Date.now()) });";
  const { json, notices } = await readSchema("app.ts", source, "S");
  expect(json.properties).toEqual({
    a: { type: "string" },
    b: { type: "string", description: "In ${unit}" },
    c: { type: "number" },
  });
  expect(notices.toSorted()).toEqual([
    expect.stringMatching(/^app.ts:2: `max\(LIMIT\)` is left out/),
    expect.stringMatching(/^app.ts:3: JSON Schema has no transforms/),
    expect.stringMatching(/^app.ts:4: `default/),
  ]);
});

test("a short file that stands for a vast schema is refused", async () => {
  const levels = Array.from({ length: 40 }, (_, at) => `const S${at + 1} = z.object({ a: S${at}, b: S${at} });`);
  await expect(readSchema("app.ts", `const S0 = z.string();${levels.join("\n")}`, "S40")).rejects.toThrow(
    "Make it smaller",
  );
});
