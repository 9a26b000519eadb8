import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { editor, endpoint, folder, openAlone, setUpJourney, soon } from "../support/journey";

const PROMPTS = `def system_prompt(plan):
    return f"You are a help desk's router. The customer has the {plan} plan. Name one desk."
`;
const sender = (name, temperature) => `
def ${name}(client, plan, message):
    messages = [{"role": "system", "content": system_prompt(plan)}, {"role": "user", "content": message}]
    return client.chat.completions.create(model="router", temperature=${temperature}, messages=messages)
`;
const FILES = {
  "prompts.py": PROMPTS,
  "app.py": `from prompts import system_prompt\n${sender("route", 0.3)}${sender("retry", 1)}`,
  "unsent.py": `def greet(plan):\n    system_prompt = f"You are a polite greeter. The customer has the {plan} plan."\n`,
  "tickets.csv": "id,plan,ticket,desk\n1,gold,My card failed,billing\n",
};

describe("an application's own call, with the packaged extension in real VS Code", () => {
  const evaluate = async (file) => {
    endpoint.requests.length = 0;
    await openAlone(file);
    await editor.clickLens("Evaluate");
  };

  setUpJourney({ files: FILES, answer: () => "billing" });

  test("is found in another file from a lens, and sent with its roles, model and settings", async () => {
    await evaluate("prompts.py");
    await editor.pick("retry", { title: "Which call?" });
    await editor.pick("tickets.csv", { title: "Cases" });
    await editor.pick("ticket", { placeholder: "Which column fills message?" });
    await editor.pick("desk", { placeholder: "Which column has the expected answer?" });
    await editor.pick("router", { title: "Model" });
    await soon(() => endpoint.requests).toMatchObject([
      {
        model: "router",
        temperature: 1,
        messages: [
          { role: "system", content: "You are a help desk's router. The customer has the gold plan. Name one desk." },
          { role: "user", content: "My card failed" },
        ],
      },
    ]);
    expect(parse(folder.read("prompts.system_prompt.burnish.yaml")).call).toBe("app.py#retry");
  });

  test("asks for the user's message where a system prompt has a variable and no call", async () => {
    await evaluate("unsent.py");
    await editor.pick("tickets.csv", { title: "Cases" });
    await editor.pick("ticket", { placeholder: "Which column is the user's message?" });
    await editor.pick("desk", { placeholder: "Which column has the expected answer?" });
    await editor.pick("mock", { title: "Model" });
    await soon(() => endpoint.requests[0]?.messages).toEqual([
      { role: "system", content: "You are a polite greeter. The customer has the gold plan." },
      { role: "user", content: "My card failed" },
    ]);
  });
});
