import { describe, expect, test } from "vitest";
import { burnish } from "../support/cli";
import { project, SUITE } from "../support/project";

const ROWS = [
  { input: "one", expected: "a" },
  { input: "two", expected: "b" },
];
const SCHEMA = { type: "object", properties: { kind: { type: "string", description: "What it is." } } };
const TOOLS = [{ name: "look", description: "Looks it up.", parameters: SCHEMA }];
const FILES = {
  "sort.md": "Sort it.\n",
  "next.md": "Check {{first}}.",
  "schema.json": JSON.stringify(SCHEMA),
  "tools.json": JSON.stringify(TOOLS),
};
const SETTINGS = {
  temperature: null,
  stop: ["END"],
  extra: { tool_choice: "auto" },
  headers: { "X-Team": "hush-hush" },
};

const withSuite = (suite = {}, model = {}, files = {}) =>
  project({ answer: () => "a", files: { ...FILES, ...files }, suite: { data: ROWS, ...suite }, model });

describe("the previewed request is the one that a run sends", () => {
  test.each([
    ["with settings", {}, SETTINGS],
    ["with a schema", { schema: "schema.json", checks: ["equals"] }, {}],
    ["with tools", { tools: { file: "tools.json", run: false }, checks: ["equals"] }, SETTINGS],
    ["under a cap in dollars", { budget: { usd: 1 } }, { price: { input: 1, output: 10 }, stream: true }],
    [
      "on a first step's own model",
      {
        prompt: { first: "sort.md", second: "next.md" },
        steps: [{ name: "first", model: { name: "small", topP: 0.5 } }, { name: "second" }],
      },
      SETTINGS,
    ],
  ])("%s", async (_, suite, model) => {
    const user = await withSuite(suite, model);
    const shown = await burnish(user, `preview ${SUITE} --case 2 --json`);
    expect(user.endpoint.requests).toEqual([]);
    expect(shown.stdout).not.toContain("hush-hush");

    await user.evaluate();
    const { text, url, headers, role, ...body } = user.endpoint.requests.find(({ text }) => text.endsWith("two"));
    const notices = user.events.flatMap((event) => (event.type === "notice" ? event.message : []));
    expect(shown.json().request).toEqual(body);
    expect(shown.json().api).toBe("chat");
    expect(notices).toEqual(expect.arrayContaining(shown.json().notices));
  });
});

test("the text form has the settings, and each part marked by its name and place", async () => {
  const user = await withSuite({ schema: "schema.json", checks: ["equals"] }, SETTINGS);
  const { stdout } = await burnish(user, `preview ${SUITE} --model other`);
  expect(stdout).toMatch(/^Request for case 1 of 2 .*\n\nmodel +other\n/);
  expect(stdout).toMatch(/stop +\["END"\]\nheaders +x-team \(values not shown\)/);
  expect(stdout).toMatch(/── system ─+\n⟦prompt · sort.md:1⟧Sort it.⟦\/prompt⟧\n+── user ─+\none\n/);
  expect(stdout).toMatch(/"description": "⟦(\S+) · schema.json:1⟧What it is.⟦\/\1⟧"/);
});

test("it needs no key, checks or answers, and says why a run would not start", async () => {
  const user = await withSuite({ model: "gpt-5-mini", data: [{ input: "one" }] });
  const { request, notices, refusal } = (await burnish(user, `preview ${SUITE} --json`)).json();
  expect(request.messages.at(-1)).toEqual({ role: "user", content: "one" });
  expect(notices).toEqual([]);
  expect(refusal).toMatch(/No case has an expected answer/);
});

test("with no rows yet, the variables' names stand for their values", async () => {
  const files = { "sort.md": "Sort {{ticket.body}} for {{team}}.", "cases.csv": "ticket,team,expected\n" };
  const user = await withSuite({ data: "cases.csv" }, {}, files);
  const shown = (await burnish(user, `preview ${SUITE} --json`)).json();
  expect(shown.request.messages).toEqual([{ role: "user", content: "Sort {{ticket.body}} for {{team}}." }]);
  expect(shown.case).toBeNull();
});

test("a program of several calls says that this is the first", async () => {
  const steps = [{ name: "first" }, { name: "second" }];
  const user = await withSuite({ prompt: { first: "sort.md", second: "next.md" }, steps });
  const { stdout } = await burnish(user, `preview ${SUITE}`);
  expect(stdout).toContain("This is the first request.");
  expect(stdout).toContain("Not found in this request: second.");
});

test("a setting that the provider cannot send is left out, and named", async () => {
  const user = await withSuite({ model: { name: "local", stop: "END" } });
  const { request, notices } = (await burnish(user, `preview ${SUITE} --json`)).json();
  expect(request).not.toHaveProperty("stop");
  expect(notices).toEqual([expect.stringContaining('"stop"')]);
});

test.each([
  ["a case past the last", {}, "--case 3", "There is no case 3: the suite has 2 cases."],
  ["a variable with no column", { prompt: "next.md" }, "--case 1", "no column for {{first}}"],
  ["a user's own program", { program: { command: "node app.js" } }, "--case 1", "makes its own requests"],
])("%s is refused", async (_, suite, flag, message) => {
  const { code, stderr } = await burnish(await withSuite(suite), `preview ${SUITE} ${flag}`);
  expect(stderr).toContain(message);
  expect(code).toBe(2);
});
