import { expect, test } from "vitest";
import { findAll, findPrompts } from "../../../src/prompts/find";
import { named, promptsIn } from "./listing";

const SDK = "from openai import OpenAI\n";

test.each([
  ["docs/system.md", "# The system\n\nOrders go from the shop to a queue. Use the dashboard to see them."],
  ["docs/instructions.md", "1. Install Node.\n2. Run the server.\n"],
  ["docs/guides/prompts.md", "# Prompts\n\nThe bot has three. Each gets {{ company }}."],
  ["system.md", "# System overview\n\nThere are two services."],
  ["instructions.md", "# Building\n\n```sh\nmake\n```\n"],
  ["mail/welcome.txt", "Dear {{ name }},\nyour parcel is on its way."],
  ["personal.txt", "Milk, eggs"],
])("%s is for people, and a suite can still name it", async (file, source) => {
  expect(await findAll(`/shop/${file}`, source)).toMatchObject([{ name: "prompt", kind: "other" }]);
});

test.each([
  ["system.md", "Sort each ticket into billing or shipping."],
  ["agent/instructions.md", "# Rules\n\n- Never promise a refund.\n- Answer in the user's language."],
  ["docs/triage.md", "You are a triage agent."],
  ["system_prompts/terse.md", "# Style\n\nShort lines."],
])("%s is a prompt", async (file, source) => {
  expect(await findPrompts(`/shop/${file}`, source)).toHaveLength(1);
});

test.each([
  ["ts", 'const deletePrompt = "Are you sure you want to delete this chat?";'],
  ["ts", 'import OpenAI from "openai";\nconst deletePrompt = "Delete this chat? This cannot be undone.";'],
  ["py", `${SDK}name_prompt = "Please enter your name"`],
  ["py", `${SDK}select(choices=models, instruction="Use arrow keys to move and Enter to pick a model")`],
  ["py", `${SDK}run(prompt="review_prompt_v2")`],
  ["py", `${SDK}def load_template(name):\n  return f"Error: there is no template named {name}"`],
  ["py", `${SDK}print_agent_output("Planning the outline of the report now")`],
  ["tsx", 'function PromptInput({ hint = "Type a question for the bot" }) {}'],
  ["ts", 'const suggestions = [{ label: "Seat", prompt: "Can I change my seat?" }];'],
  [
    "py",
    `${SDK}chat = [{"role": "user", "content": "I like to walk in the hills at the weekend"}, {"role": "assistant", "content": "Noted."}]\nstore.save(chat)`,
  ],
])("%s: %j is no prompt", async (extension, code) => {
  expect(await promptsIn(`a.${extension}`, code)).toEqual([]);
});

test("turns without a system message are prompts once a model is sent them", async () => {
  const turns =
    '[{"role": "user", "content": "Name the capital of Peru, please"}, {"role": "assistant", "content": "Lima"}]';
  expect(await promptsIn("a.py", `c.create(model="m", messages=${turns})`)).toHaveLength(1);
  expect(await promptsIn("a.py", `${SDK}chat = ${turns}\nc.create(model="m", messages=chat)`)).toHaveLength(1);
});

test("a short constant that a prompt mentions is no prompt, and keeps its name", async () => {
  const code = `const company = "Acme";\nconst system = \`Work for \${company}.\`;\ngenerateText({ model, system });`;
  expect(await promptsIn("a.ts", code)).toEqual(["system system"]);
  expect((await named("a.ts", code, "company")).slot.text).toBe("Acme");
});

test.each([
  ["eval_results/run.json", '{"records": [{"prompt": "Write a poem about rain"}]}'],
  ["issues.json", '[{"body": "You are a helpful assistant, says my prompt, and it fails"}]'],
  ["api.yaml", "openapi: 3.1.0\npaths:\n  /ask:\n    example:\n      prompt: Write a poem about rain\n"],
])("%s records text, and sends none", async (file, source) => {
  expect(await promptsIn(file, source)).toEqual([]);
});
