import { expect, test } from "vitest";
import { findPrompts } from "../../../src/prompts/find";
import { mayHoldPrompts } from "../../../src/prompts/listing/prefilter";

/** It gives no order, so only its place can show that it is for a model. */
const TEXT = '"Refunds take five days to reach the card."';
const ASK = (content: string): string => `c.create(model="m", messages=[{"role": "user", "content": ${content}}])`;

async function listed(file: string, code: string): Promise<string[]> {
  const found = await findPrompts(file, code);
  if (found.length > 0) expect(mayHoldPrompts(file, code)).toBe(true);
  return found.map(({ name, kind }) => (kind === "prompt" ? name : `${name} (${kind})`));
}

test.each([
  ["a suffix that is added", "a.py", `REFUND_SUFFIX = ${TEXT}\n${ASK("q + REFUND_SUFFIX")}`, ["REFUND_SUFFIX"]],
  [
    "a suffix for another file",
    "prompts.py",
    'JSON_SUFFIX = "Keep every key, and add none of your own."',
    ["JSON_SUFFIX"],
  ],
  ["a human message", "a.py", `refund_human_message = ${TEXT}`, ["refund_human_message"]],
  [
    "what generate_… returns",
    "a.py",
    'import openai\ndef generate_intro(topic):\n  return f"Write a short opening for a report on {topic}, in plain words."',
    ["generate_intro"],
  ],
  ["a function's value", "a.py", `def facts():\n  return ${TEXT}\n${ASK("facts()")}`, ["facts"]],
  [
    "sections in a builder",
    "a.py",
    `def build_prompt(vip):\n  sections = []\n  sections.append(${TEXT})\n  return "\\n".join(sections)`,
    ["build_prompt.append"],
  ],
  [
    "sections that are sent",
    "a.py",
    `def f():\n  sections = []\n  sections.append(${TEXT})\n  text = "\\n".join(sections)\n  ${ASK("text")}`,
    ["f.append"],
  ],
  [
    "lines that are pushed",
    "a.ts",
    `function f() { const lines = []; lines.push(${TEXT}); return generateText({ model, system: lines.join("\\n") }); }`,
    ["f.push"],
  ],
  ["text that grows", "a.py", `def f(text):\n  text += ${TEXT}\n  ${ASK("text")}`, ["f.text"]],
  ["a format's argument", "a.py", `POLICY = ${TEXT}\nprompt = form.format(policy=POLICY)`, ["POLICY"]],
  ["an agent's task", "a.py", 'a = Agent(task="Open the shop", llm=llm)', ["a.task"]],
  ["a crew's task", "a.py", 't = Task(description="Sort the mail", agent=a)', ["t.description"]],
])("%s is found", async (_label, file, code, names) => {
  expect(await listed(file, code)).toEqual(names);
});

test.each([
  ["a tool's class", "a.py", 'class Sum(BaseTool):\n  description: str = "Adds two numbers"', "Sum.description"],
  ["a DSPy field", "a.py", 'topic = dspy.InputField(prefix="The topic to write about:")', "topic.prefix"],
  ["an action", "a.py", '@tools.action("Open the cart page")\ndef cart(): pass', "action"],
  [
    "a handoff",
    "a.py",
    'a = Agent[Shop](model="m", handoff_description="Handles all refunds")',
    "a.handoff_description",
  ],
  [
    "a tool in another library's types",
    "a.ts",
    'const t = { name: "sum", description: "Adds two numbers", parameters: Type.Object({}) };',
    "t.description",
  ],
])("%s has a description", async (_label, file, code, name) => {
  expect(await listed(file, code)).toEqual([`${name} (description)`]);
});

test.each([
  `import openai\ndef report():\n  sections = []\n  sections.append(${TEXT})\n  return "\\n".join(sections)`,
  `import openai\nMAIL_SUFFIX = ${TEXT}\nsend_mail(body + MAIL_SUFFIX)`,
  'import openai\nFILE_SUFFIX = ".txt"\ndef generate_id():\n  return f"order {n} of the day"',
  `def generate_invoice():\n  return "Write to us within ten days if any line of this invoice is wrong."`,
  `import openai\ndef note():\n  text = ${TEXT}\n  if text:\n    log(text)\n${ASK("note()")}`,
  '@admin.action(description="Mark the orders as paid")\ndef paid(): pass',
])("%j has no piece of a prompt", async (code) => {
  expect(await listed("a.py", code)).toEqual([]);
});
