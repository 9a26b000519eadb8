import { describe, expect, test } from "vitest";
import { assistant, code, expectRequest, saying, system, traced, user } from "./application";

const TEXT = "You sort support tickets.";
const turns = [user("Hello"), assistant("Yes?")];

/** `body` runs between the system prompt and the user's question. */
function python(parameters, body, files = {}) {
  const lines = [
    'messages = [{"role": "system", "content": SYSTEM}]',
    ...body.trimEnd().split("\n"),
    'messages.append({"role": "user", "content": question})',
    'return OpenAI().chat.completions.create(model="gpt-4o", messages=messages)',
  ];
  return {
    "app.py": `import json\nfrom openai import OpenAI\nSYSTEM = "${TEXT}"\ndef sort(question, ${parameters}):\n    ${lines.join("\n    ")}\n`,
    ...files,
  };
}

function script(parameters, body) {
  return {
    "app.ts": `import OpenAI from "openai";\nconst SYSTEM = "${TEXT}";\nexport function sort(question, ${parameters}) {\n  const messages = [{ role: "system", content: SYSTEM }];\n  ${body}\n  messages.push({ role: "user", content: question });\n  return new OpenAI().chat.completions.create({ model: "gpt-4o", messages });\n}\n`,
  };
}

function sends(name, files, values, between, more = {}) {
  const request = { model: "gpt-4o", messages: [system(TEXT), ...between, user("Hi")] };
  test(name, () =>
    expectRequest(files, `${Object.keys(files)[0]}#SYSTEM`, { ...values, question: "Hi" }, request, more),
  );
}

describe("history", () => {
  const [history, header] = [{ history: turns }, ["question"]];
  sends("that is added whole", python("past", "messages.extend(past)"), history, turns, { header });
  sends(
    "that is copied turn by turn",
    script("past", "for (const m of past) messages.push({ role: m.role, content: m.text });"),
    history,
    turns,
    { header },
  );
  sends(
    "that is kept in pairs is sent once",
    python(
      "past",
      'for asked, said in past:\n    messages.append({"role": "user", "content": asked})\n    messages.append({"role": "assistant", "content": said})',
    ),
    history,
    turns,
    { header },
  );
  sends("that the code has no place for goes before the question", python("", "pass"), history, turns, { header });

  sends(
    "is sent once where the code has two places for it",
    python("pinned, past", "messages += [*pinned, *past]"),
    history,
    turns,
    { header, notices: saying("takes messages from") },
  );

  const cut = { header, notices: saying("cuts the conversation short") };
  sends("of which Python keeps the end", python("past", "messages += past[-2:]"), history, turns, cut);
  sends("of which JavaScript keeps the end", script("past", "messages.push(...past.slice(-2));"), history, turns, cut);

  test("that an object collects", () =>
    expectRequest(
      {
        "app.py": code`
          from openai import OpenAI
          SYSTEM = "You sort support tickets."
          class Chat:
              def __init__(self):
                  self.messages = [{"role": "system", "content": SYSTEM}]
              def ask(self, question):
                  self.messages.append({"role": "user", "content": question})
                  reply = OpenAI().chat.completions.create(model="gpt-4o", messages=self.messages)
                  self.messages.append({"role": "assistant", "content": reply.choices[0].message.content})`,
      },
      "app.py#SYSTEM",
      { question: "Hi", ...history },
      { model: "gpt-4o", messages: [system(TEXT), ...turns, user("Hi")] },
      { header },
    ));
});

describe("examples", () => {
  const loop =
    'for shot in shots:\n    messages += [{"role": "user", "content": shot["q"]}, {"role": "assistant", "content": shot["a"]}]';
  sends(
    "of a list in the code",
    python("", `shots = [{"q": "Hello", "a": "Yes?"}, {"q": "Hello", "a": "Yes?"}]\n${loop}`),
    {},
    [...turns, ...turns],
  );
  sends(
    "of a JSON file",
    python("", `shots = json.load(open("shots.json"))\n${loop}`, { "shots.json": '[{"q": "Hello", "a": "Yes?"}]' }),
    {},
    turns,
  );
  sends(
    "that flatMap makes",
    script(
      "",
      'messages.push(...[["Hello", "Yes?"]].flatMap(([q, a]) => [{ role: "user", content: q }, { role: "assistant", content: a }]));',
    ),
    {},
    turns,
  );
  sends(
    "of a case keep their pairs together",
    python(
      "shots",
      'for shot in shots:\n    messages.append({"role": "user", "content": f"Sort this one too: {shot.q}"})\n    messages.append({"role": "assistant", "content": shot.a})',
    ),
    {
      shots: [
        { q: "A", a: "a" },
        { q: "B", a: "b" },
      ],
    },
    [user("Sort this one too: A"), assistant("a"), user("Sort this one too: B"), assistant("b")],
    { parts: ["system", "user"] },
  );
});

describe("examples that the running program fetches", () => {
  const app = python("examples", "messages.extend(examples)");
  sends("are a column", app, { examples: turns }, turns);
  sends("are named where the cases lack them", app, {}, [], {
    header: ["examples", "question"],
    notices: saying("also depends on examples"),
  });
});

describe("a list of messages", () => {
  const note = 'if notes:\n    messages.append({"role": "system", "content": f"Notes: {notes}"})';
  sends("has a message where its condition holds", python("notes", note), { notes: "late" }, [system("Notes: late")]);
  sends("lacks it elsewhere", python("notes", note), { notes: "" }, []);
  sends(
    "loses what is popped",
    python("", 'messages.append({"role": "user", "content": "Draft"})\nmessages.pop()'),
    {},
    [],
  );
  sends("gains what is spliced in", script("", 'messages.splice(1, 0, { role: "assistant", content: "Yes?" });'), {}, [
    assistant("Yes?"),
  ]);
  sends("that is changed in another way is named", python("", "messages.sort(key=len)"), {}, [], {
    notices: saying("sort()"),
  });
  sends(
    "has a role that a case decides",
    python("is_bot", 'messages.append({"role": "assistant" if is_bot else "user", "content": "Hello"})'),
    { is_bot: "true" },
    [assistant("Hello")],
  );
  sends(
    "has a role that cannot be worked out",
    python("role", 'messages.append({"role": role, "content": "Hello"})'),
    {},
    [user("Hello")],
    { notices: saying("role") },
  );
  sends(
    "has a speaker's name, which is not sent",
    python("", 'messages.append({"role": "user", "name": "ann", "content": "Hello"})'),
    {},
    [user("Hello")],
    { notices: saying('"name"') },
  );
  sends(
    "has an image, which is not sent",
    python(
      "url",
      'messages.append({"role": "user", "content": [{"type": "text", "text": "Look"}, {"type": "image_url", "image_url": {"url": url}}]})',
    ),
    {},
    [user("Look")],
    { notices: saying("images or files") },
  );
});

describe("the search for the call", () => {
  test("says that it found none", async () => {
    const { notices } = await traced({ "app.py": `SYSTEM = "${TEXT}"\n` }, "app.py#SYSTEM", { input: "Hi" }, "gpt-4o");
    expect(notices).toEqual(saying("found no call"));
  });

  test("names a second call, and passes over one in a test", async () => {
    const { "app.py": source } = python("", "pass");
    const other = source.replace(/SYSTEM = .*/, "from app import SYSTEM");
    const files = { "app.py": source, "batch.py": other, "tests/test_app.py": other };
    const { notices } = await traced(files, "app.py#SYSTEM", { question: "Hi" });
    expect(notices).toEqual(saying("also sent by batch.py#sort, and"));
  });

  sends(
    "gets through imports and functions that go in circles",
    python("", "from one import spin\nspin(messages)", {
      "one.py": "from two import *\ndef spin(x):\n    x = [x]\n    x.append(x)\n    return turn(x)\n",
      "two.py": "from one import *\ndef turn(x):\n    return spin(x)\n",
    }),
    {},
    [],
  );

  const flags = Array.from({ length: 40 }, (_, at) => `flag${at}`);
  sends(
    "gets through many conditions in a row",
    python(
      flags.join(", "),
      `text = "Go on with it"\n${flags.map((flag) => `if ${flag}:\n    text = text.strip() + "!"`).join("\n")}\nmessages.append({"role": "assistant", "content": text})`,
    ),
    Object.fromEntries(flags.map((flag, at) => [flag, String(at < 2)])),
    [assistant("Go on with it!!")],
    { parts: ["system", "assistant"] },
  );
});
