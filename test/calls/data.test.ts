import { describe, expect, test } from "vitest";
import { code, expectRequest, saying, system, traced, user } from "./application";

const python = (body) => ({
  "app.py": `import json\nfrom openai import OpenAI\nSYSTEM = "You sort support tickets."\n${body}`,
});
const sending = (content) =>
  `OpenAI().chat.completions.create(model="gpt-4o", messages=[{"role": "system", "content": SYSTEM}, {"role": "user", "content": ${content}}])`;
const sent = (content) => ({ model: "gpt-4o", messages: [system("You sort support tickets."), user(content)] });

describe("code that takes fields from a value", () => {
  const chat = {
    "app.ts": code`
      import OpenAI from "openai";
      const SYSTEM = "You sort support tickets.";
      const textOf = (message) => message.parts.filter((part) => part.type === "text").map((part) => part.text).join("");
      export const sort = (message) =>
        new OpenAI().chat.completions.create({
          model: "gpt-4o",
          messages: [{ role: "system", content: SYSTEM }, { role: "user", content: textOf(message) }],
        });`,
  };

  test("takes them from a cell that holds JSON", async () => {
    const message = { parts: [{ type: "text", text: "Hi" }, { type: "file" }] };
    expect((await traced(chat, "app.ts#SYSTEM", { message })).request).toEqual(sent("Hi"));
  });

  test("gets a cell of plain text as its result, and not an empty message", async () => {
    expect((await traced(chat, "app.ts#SYSTEM", { message: "Hi" })).request).toEqual(sent("Hi"));
  });

  test("refuses plain text where it needs several fields", async () => {
    const app = python(
      `def sort(docs):\n    ${sending(`"\\n".join(f"Title {d['title']}: {d['body']}" for d in docs)`)}`,
    );
    await expect(traced(app, "app.py#SYSTEM", { docs: "Refunds" })).rejects.toThrow(
      'the code reads "title" of "Refunds", which is not a JSON object',
    );
  });

  test("Python's get gives None or its default for a missing key, and a value that is false as it is", async () => {
    const rows = `[{"a": p.get("a"), "b": p.get("b", 1), "c": p.get("c", 1), "d": p.get("d", {})} for p in projects]`;
    const app = python(`def sort(projects):\n    ${sending(`json.dumps(${rows})`)}`);
    expect((await traced(app, "app.py#SYSTEM", { projects: [{ b: 0 }] })).request).toEqual(
      sent('[{"a": null, "b": 0, "c": 1, "d": {}}]'),
    );
  });
});

test("a text that a stray comma made a tuple is printed as one", async () => {
  const app = python(`RULE = ("Be brief.",)\ndef sort(ticket):\n    ${sending('f"{RULE} {ticket}"')}`);
  expect((await traced(app, "app.py#SYSTEM", { ticket: "Hi" })).request).toEqual(sent("('Be brief.',) Hi"));
});

test("data that the code only counts is no part", () =>
  expectRequest(
    {
      "kinds.json": JSON.stringify([{ id: "legal", keywords: ["terms of service"] }]),
      "app.ts": code`
        import OpenAI from "openai";
        import kinds from "./kinds.json";
        const SYSTEM = \`You sort tickets into \${kinds.length} kinds: \${kinds.map((kind) => kind.id).join()}.\`;
        export const sort = (input) =>
          new OpenAI().chat.completions.create({
            model: "gpt-4o",
            messages: [{ role: "system", content: SYSTEM }, { role: "user", content: input }],
          });`,
    },
    "app.ts#SYSTEM",
    { input: "Hi" },
    { model: "gpt-4o", messages: [system("You sort tickets into 1 kinds: legal."), user("Hi")] },
  ));

test("an address that only the running program has is named as unknown", async () => {
  const app = python(`def sort(input, host):\n    ${sending("input").replace("OpenAI()", "OpenAI(base_url=host)")}`);
  expect((await traced(app, "app.py#SYSTEM", { input: "Hi" })).notices).toEqual(saying("address is known only at run"));
});
