import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { chat, playgroundSetupOf } from "../../src/features/playground";
import { loadBare } from "../../src/suite/bare";
import { burnish } from "../support/cli";
import { endpointThat, folderWith } from "../support/project";
import { surroundingsWith } from "../support/shell";

const APP = `def advise(client, season, question):
    return client.chat.completions.create(
        model="gpt-4.1",
        temperature=0.4,
        response_format={"type": "json_object"},
        messages=[
            {"role": "system", "content": f"You are a gardener. Reply in JSON. It is {season} now."},
            {"role": "user", "content": f"A customer wants to know: {question}"},
        ],
    )
`;
const SUITE = "app.advise.system.burnish.yaml";
const CASES = "app.advise.system.cases.csv";

describe("init on a system prompt that has a variable", () => {
  test("takes the call's messages, roles and settings, and a run sends just those", async () => {
    const endpoint = await endpointThat(() => "{}");
    const folder = folderWith({ "app.py": APP });
    const { notices } = (
      await burnish(folder, `init app.py#advise.system --model mock --base-url ${endpoint.url} --json`)
    ).json();
    expect(parse(folder.read(SUITE))).toMatchObject({
      prompt: { system: "app.py#advise.system", user: "app.py#advise.user" },
      call: "app.py#advise",
      model: { name: "mock", temperature: 0.4, responseFormat: "json_object" },
    });
    expect(notices).toEqual(["This differs from the application's call: the model is mock here and gpt-4.1 there."]);
    expect(folder.read(CASES)).toBe("season,question,expected\n");

    folder.write(CASES, "season,question,expected\nspring,When do I sow?,{}\n");
    await burnish(folder, `eval ${SUITE}`);
    const [{ text, url, headers, role, ...body }] = endpoint.requests;
    expect(body).toEqual({
      model: "mock",
      temperature: 0.4,
      response_format: { type: "json_object" },
      messages: [
        { role: "system", content: "You are a gardener. Reply in JSON. It is spring now." },
        { role: "user", content: "A customer wants to know: When do I sow?" },
      ],
    });
  });

  test("follows a later edit of the call's messages, and names a setting that the suite no longer shares", async () => {
    const folder = folderWith({ "app.py": APP });
    await burnish(folder, "init app.py#advise.system");
    folder.write(CASES, "season,question,expected\nspring,Why?,x\n");
    folder.write(
      "app.py",
      APP.replace("0.4", "0.9, seed=7").replace("        ],", '{"role": "assistant", "content": "{"}],'),
    );
    const { request, notices } = (await burnish(folder, `preview ${SUITE} --json`)).json();
    expect(request).toMatchObject({
      temperature: 0.4,
      seed: 7,
      messages: [{}, {}, { role: "assistant", content: "{" }],
    });
    expect(notices).toEqual(["This differs from the application's call: temperature is 0.4 here and 0.9 there."]);
  });

  test("names the column that the cases lack, and the one that nothing uses", async () => {
    const folder = folderWith({ "app.py": APP, "mail.csv": "id,season,mail,expected\n1,fall,Hi,x\n" });
    const { notices } = (await burnish(folder, "init app.py#advise.system --data mail.csv --json")).json();
    expect(notices).toEqual([
      expect.stringContaining("no column for question"),
      expect.stringContaining('never sees the column "mail"'),
    ]);
    expect((await burnish(folder, `eval ${SUITE}`)).stderr).toContain('"input: COLUMN". No message uses: id, mail.');

    folder.write(SUITE, `${folder.read(SUITE)}input: mail\n`);
    const { request } = (await burnish(folder, `preview ${SUITE} --json`)).json();
    expect(request.messages[1].content).toBe("A customer wants to know: Hi");
  });

  test("refuses a call that no longer sends the prompt", async () => {
    const folder = folderWith({
      "app.py": `${APP}\ndef other():\n    pass\n`,
      [SUITE]: "prompt: app.py#advise.system\ncall: app.py#other\ndata: [{ season: a, question: b }]\n",
    });
    const { code, stderr } = await burnish(folder, `eval ${SUITE}`);
    expect([code, stderr]).toEqual([
      2,
      expect.stringContaining(`${SUITE}:2: app.py#other does not use app.py#advise.system`),
    ]);
  });
});

test("of several calls init takes one, names the others, and --call picks another", async () => {
  const sender = (name, temperature) =>
    `def ${name}(client, text):\n    client.chat.completions.create(model="m", temperature=${temperature}, messages=[{"role": "system", "content": RULES}, {"role": "user", "content": text}])\n`;
  const files = { "app.py": `RULES = "You are a gardener. Be brief."\n${sender("calm", 0)}${sender("wild", 1)}` };
  const { notices } = (await burnish(folderWith(files), "init app.py#RULES --json")).json();
  expect(notices).toEqual([expect.stringMatching(/measures app\.py#calm.*also sent by app\.py#wild/)]);

  const folder = folderWith(files);
  await burnish(folder, "init app.py#RULES --call app.py#wild");
  expect(parse(folder.read("app.RULES.burnish.yaml"))).toMatchObject({
    call: "app.py#wild",
    model: { temperature: 1 },
  });
});

test("a suite with no call says that the application sends more", async () => {
  const folder = folderWith({
    "app.py": APP,
    [SUITE]: "prompt: app.py#advise.system\nmodel: m\ndata: [{ season: a, question: b, expected: c }]\n",
  });
  const { notices } = (await burnish(folder, `preview ${SUITE} --json`)).json();
  expect(notices).toEqual([
    expect.stringContaining('add "call: app.py#advise"'),
    expect.stringContaining("This is a system prompt"),
    expect.stringContaining('never sees the column "question"'),
  ]);
});

describe("a system prompt with variables and no cases", () => {
  const PROMPT = "You are a support agent for {{company}}. The customer is on the {{plan}} plan.\n";

  test("has a field for each variable in the playground, and the message as the user's turn", async () => {
    const endpoint = await endpointThat(() => "Hello");
    const folder = folderWith({
      "desk.md": PROMPT,
      "s.burnish.yaml": `prompt: desk.md\nmodel: { name: mock, baseUrl: "${endpoint.url}" }\n`,
    });
    const suite = folder.path("s.burnish.yaml");
    expect(
      (await playgroundSetupOf(suite, new Map(), surroundingsWith().platform)).fields.map(({ name }) => name),
    ).toEqual(["company", "plan"]);
    await chat(
      suite,
      [{ fields: { company: "Fern", plan: "basic" }, history: [], message: "Hi" }],
      new Map(),
      surroundingsWith(),
    );
    expect(endpoint.requests[0].messages).toEqual([
      { role: "system", content: "You are a support agent for Fern. The customer is on the basic plan.\n" },
      { role: "user", content: "Hi" },
    ]);
  });

  test.each([
    [PROMPT, ["company", "plan", "input"]],
    ["You are a tutor. Answer in {{language}}.", ["language", "input"]],
    ["You are a poet. Write a haiku about {{topic}}.", ["topic"]],
    ["You sort mail for {{company}}.\n\nLetter: {{letter}}\n", ["company", "letter"]],
  ])("%j is drafted for %j", async (prompt, fields) => {
    const folder = folderWith({ "desk.md": prompt, "s.burnish.yaml": "prompt: desk.md\n" });
    expect((await loadBare(folder.path("s.burnish.yaml"))).fields).toEqual(fields);
  });
});

test("a second call in the same function is named", async () => {
  const call =
    '    client.chat.completions.create(model="m", messages=[{"role": "system", "content": RULES}, {"role": "user", "content": text}])\n';
  const folder = folderWith({
    "app.py": `RULES = "You are a gardener. Be brief."\ndef ask(client, text):\n${call}${call}`,
  });
  const { notices } = (await burnish(folder, "init app.py#RULES --json")).json();
  expect(notices).toEqual(["app.py sends this prompt at lines 3 and 4. This is the request of line 3."]);
});

test("the suite's schema is sent where the call's own is made at run time", async () => {
  const schema = { type: "object", properties: { advice: { type: "string" } } };
  const folder = folderWith({
    "app.py": APP.replace('{"type": "json_object"}', "client.format"),
    [SUITE]: `prompt: app.py#advise.system\ncall: app.py#advise\nschema: ${JSON.stringify(schema)}\ndata: [{ season: a, question: b }]\n`,
  });
  const { request } = (await burnish(folder, `preview ${SUITE} --json`)).json();
  expect(request.response_format.json_schema.schema).toEqual(schema);
});

test("init takes the call's own model for another endpoint, and a plain HTTP request's address", async () => {
  const post = `import requests\nRULES = "You are a gardener. Be brief."\ndef ask(text):\n    requests.post("http://localhost:11434/v1/chat/completions", json={"model": "gemma", "messages": [{"role": "system", "content": RULES}, {"role": "user", "content": text}]})\n`;
  const folder = folderWith({ "app.py": APP, "post.py": post });
  await burnish(folder, "init app.py#advise.system --base-url http://localhost:1/v1");
  await burnish(folder, "init post.py#RULES");
  expect([SUITE, "post.RULES.burnish.yaml"].map((file) => parse(folder.read(file)).model)).toMatchObject([
    { name: "gpt-4.1", baseUrl: "http://localhost:1/v1" },
    { name: "gemma", baseUrl: "http://localhost:11434/v1" },
  ]);
});

test.each([
  ["call: app.py#advice", `${SUITE}:2: No function or variable at the top of app.py is named "advice"`],
  ["call: app.py#advise\ninput: expected", '"expected" holds the expected answer'],
])("a suite with %j is refused with what to change", async (lines, message) => {
  const suite = `prompt: app.py#advise.system\n${lines}\ndata: [{ season: a, expected: b }]\n`;
  const { code, stderr } = await burnish(folderWith({ "app.py": APP, [SUITE]: suite }), `eval ${SUITE}`);
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
});
