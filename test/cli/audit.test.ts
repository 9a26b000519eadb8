import { describe, expect, test } from "vitest";
import { spliced } from "../../src/prompts/splice";
import { audit } from "../../src/worker/inspect/audit";
import { burnish } from "../support/cli";
import { folderWith, project } from "../support/project";

const KEY = `sk-proj-${"a1B2".repeat(8)}`;

function findingsIn(name, text, others = {}, remarks = new Map()) {
  const file = folderWith({ [name]: text, ...others }).path(name);
  return audit({ file, notebook: false, sheets: [{ uri: name, text }] }, remarks);
}
const marks = (text, findings) => findings.map(({ code, start, end }) => [code, text.slice(start, end)]);

describe("the free checks", () => {
  test.each([
    [
      "a.prompty",
      "---\ninputs:\n  ticket: {}\n  tone: {}\n---\nsystem:\nSort.\nuser:\n{{tiket}}\n",
      [
        ["unused-variable", "tone"],
        ["unknown-variable", "tiket"],
      ],
    ],
    [
      "a.prompt",
      "---\ninput:\n  schema:\n    city?: string\n    day: string\n---\nWeather in {{city}}\n",
      [["unused-variable", "day"]],
    ],
    [
      "a.py",
      'PROMPT = "You are kind. Answer {question} for {user}"\nPROMPT.format(question=f(a, b), lang="x, y")\n',
      [
        ["unknown-variable", "user"],
        ["unused-variable", "lang"],
      ],
    ],
    [
      "a.py",
      'PROMPT = "You are kind. Answer {question} (briefly"\nPromptTemplate(template=PROMPT, input_variables=["question", "context"])\n',
      [["unused-variable", "context"]],
    ],
    ["a.py", 'PROMPT = "You are kind. Answer {question} for {user}"\nPROMPT.format(question=q, **rest)\n', []],
    [
      "prompt.md",
      "- Answer in plain English.\n- Be kind.\n- answer in plain english\n",
      [["repeat", "answer in plain english"]],
    ],
    [
      "prompt.md",
      "Do share the order number. Do not share the order number.\nInput: the same old line\nInput: the same old line\n",
      [],
    ],
    ["prompt.md", `Use ${KEY} to log in, never sk-${"x".repeat(30)}.`, [["key", KEY]]],
    [
      "SKILL.md",
      `---\nname: My_Skill\ndescription: ${"a".repeat(1025)}\n---\nDo it.\n`,
      [
        ["limit", "name"],
        ["limit", "description"],
      ],
    ],
    ["SKILL.md", `---\nname: my-skill\ndescription: ${"a".repeat(1024)}\n---\nDo it.\n`, []],
    ["AGENTS.md", "a".repeat(40_000), [["limit", "a"]]],
    ["README.md", "Run the tests first. Run the tests first.", []],
  ])("%s: %j", async (name, text, expected) => {
    for (const spelled of [text, text.replaceAll("\n", "\r\n")])
      expect(marks(spelled, await findingsIn(name, spelled))).toEqual(expected);
  });

  test("a suite's columns say which variables are unknown or unused", async () => {
    const others = {
      "s.burnish.yaml": "prompt: prompt.md\ndata: c.csv\n",
      "c.csv": "id,ticket,plan,expected\n1,a,b,c\n",
    };
    const findings = await findingsIn("prompt.md", "Sort {{tiket}}", others);
    expect(findings.map(({ message }) => message)).toEqual([
      '"plan" is unused: s.burnish.yaml gives it, and the prompt has no such variable.',
      'The variable "tiket" is unknown to s.burnish.yaml. Did you mean "ticket"?',
    ]);
    expect(spliced("Sort {{tiket}}", findings[1].fix.splices)).toBe("Sort {{ticket}}");
  });

  test("a typo in a column or an argument is not offered as a fix for the prompt", async () => {
    const others = { "s.burnish.yaml": "prompt: prompt.md\ndata: c.csv\n", "c.csv": "tikcet,expected\na,c\n" };
    const findings = [
      ...(await findingsIn("prompt.md", "Sort the ticket: {{ticket}}", others)),
      ...(await findingsIn("a.py", 'PROMPT = "You are kind. Sort the ticket: {ticket}"\nPROMPT.format(tikcet=1)\n')),
    ];
    const blamed = [undefined, expect.stringContaining('"tikcet", which looks like a typo')];
    expect(findings.map(({ fix, message }) => [fix, message])).toEqual([blamed, blamed]);
  });

  test.each([
    ["prompt.md", "- Answer in English.\n- Answer in English.\n- Be kind.\n", "- Answer in English.\n- Be kind.\n"],
    [
      "a.ts",
      'const prompt = "You are \\"Bo\\". Keep it short. Keep it short. Bye."; // x',
      'const prompt = "You are \\"Bo\\". Keep it short. Bye."; // x',
    ],
    ["prompt.md", "-\u00a0Answer in English.\n-\u00a0Answer in English.\n", "-\u00a0Answer in English.\n"],
    ["prompt.md", `Use ${KEY}.`, "Use [key]."],
  ])("a fix in %s changes only its words", async (name, text, fixed) => {
    const [{ fix }] = await findingsIn(name, text);
    expect(spliced(text, fix.splices)).toBe(fixed);
  });
});

describe("audit", () => {
  const scores = { clarity: 2, completeness: 3, edge_cases: 1, consistency: 5, actionability: 4, verifiability: 3 };
  const findings = [
    { line: 2, aspect: "clarity", message: "Nicely is vague.", replacement: "2: Reply in one word." },
    { line: 4, aspect: "edge_cases", message: "It may be empty.", replacement: "Ticket, if any:" },
  ];
  const source = `import os\n\nSYSTEM_PROMPT = f"""You are a sorter.\nReply nicely.\nLog in with ${KEY}\nTicket: {ticket}"""\n`;
  const auditing = async (answer, flags) => {
    const user = await project({ answer, files: { "app.py": source } });
    return {
      user,
      ...(await burnish(user, `audit app.py --json ${flags ?? `--model mock --base-url ${user.endpoint.url}`}`)),
    };
  };

  test("--offline gives the free findings, and never repeats the key", async () => {
    const { json, stdout, code } = await auditing(() => "", "--offline");
    expect([code, json()]).toMatchObject([
      0,
      [{ file: "app.py", line: 5, message: expect.stringContaining("secret key") }],
    ]);
    expect(stdout).not.toContain(KEY);
  });

  test("one call scores six aspects and finds faults on their lines; no key is sent, and no fix loses a variable", async () => {
    const { user, json } = await auditing(() => `Here:\n${JSON.stringify({ findings, scores })}`);
    expect(
      user.endpoint.requests.map(({ text }) => [text.includes("3: Log in with [key]"), text.includes(KEY)]),
    ).toEqual([[true, false]]);
    expect(
      json()
        .slice(1)
        .map(({ line, fix, scores }) => [line, fix ?? scores]),
    ).toEqual([
      [3, scores],
      [4, "Change to: Reply in one word."],
      [6, undefined],
    ]);
  });

  test("a reply with no scores is an error, and the free findings stand", async () => {
    const { code, json, stderr } = await auditing(() => "Looks fine!");
    expect([code, json().length, stderr]).toEqual([3, 1, expect.stringContaining("gave no verdict")]);
  });

  test("a model's finding follows its line through edits, and goes when the line changes", async () => {
    const remarks = new Map([
      ["SYSTEM_PROMPT", [{ aspect: "clarity", message: "Vague.", line: "Reply nicely.", replacement: "" }]],
    ]);
    const moved = source.replace("a sorter.", "a sorter.\nBe quick.").replace(KEY, "care");
    expect(marks(moved, await findingsIn("app.py", moved, {}, remarks))).toEqual([["clarity", "Reply nicely."]]);
    expect(await findingsIn("app.py", moved.replace("nicely", "briefly"), {}, remarks)).toEqual([]);
  });
});
