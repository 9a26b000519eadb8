import { describe, expect, test } from "vitest";
import { findInSource } from "../../../src/prompts/finders";
import { mayHoldPrompts } from "../../../src/prompts/listing/prefilter";
import { written } from "../literals/rewrites";
import { named, promptsIn } from "./listing";

/** A system and a user message of one conversation, named within `scope`. */
function exchange(scope: string, system = "system", user = "user"): string[] {
  return [`${scope}${system} system ${scope}${system}:0`, `${scope}${user} user ${scope}${system}:1`];
}

/** The texts say nothing, so only the places can show that they are prompts. */
const PLACES: [label: string, extension: string, code: string, prompts: string[]][] = [
  ["a constant", "py", 'SYSTEM_PROMPT = "s"', ["SYSTEM_PROMPT system"]],
  ["an attribute", "py", 'class A:\n  def __init__(self):\n    self.system_prompt = "s"', ["A.system_prompt system"]],
  [
    "OpenAI",
    "py",
    'def f(q):\n  label = c.create(messages=[{"role": "system", "content": "s"}, {"content": f"Q {q}", "role": "user"}])',
    exchange("f."),
  ],
  [
    "Anthropic",
    "py",
    'def f():\n  return c.messages.create(model="m", system=[{"type": "text", "text": "s"}], messages=[{"role": "user", "content": [{"type": "text", "text": "u"}]}])',
    exchange("f."),
  ],
  [
    "Gemini",
    "py",
    'def f():\n  c.generate_content(config=GenerateContentConfig(system_instruction="s"))',
    ["f.system_instruction system"],
  ],
  [
    "LangChain's tuples",
    "py",
    'QA = ChatPromptTemplate.from_messages([("system", "s"), ("human", "u {q}")])',
    exchange("QA."),
  ],
  ["LangChain's messages", "py", 'messages = [SystemMessage(content="s"), HumanMessage("u")]', exchange("")],
  ["LangChain's templates", "py", 'QA = PromptTemplate.from_template("s")', ["QA"]],
  ["an agent", "py", 'def f():\n  triage = Agent(name="Triage", instructions="s")', ["f.triage.instructions system"]],
  [
    "agents in a list",
    "py",
    'TEAM = [Agent(name="a", instructions="s"), Agent(name="b c", instructions="s")]',
    ["TEAM.a.instructions system", "TEAM.b-c.instructions system"],
  ],
  [
    "CrewAI",
    "py",
    'a = Agent(role="r", goal="g", backstory="b")\nt = Task(description="d", expected_output="e")',
    ["a.role", "a.goal", "a.backstory", "t.description", "t.expected_output"],
  ],
  ["DSPy", "py", 'class Sort(dspy.Signature):\n  """s"""\n  q: str = dspy.InputField()', ["Sort"]],
  [
    "constants that a list refers to",
    "py",
    'RULES = "s"\nASK = "u {q}"\ndef f(q):\n  text = ASK.format(q=q)\n  c.create(messages=[{"role": "system", "content": RULES}, {"role": "user", "content": text}])',
    exchange("", "RULES", "ASK"),
  ],
  [
    "a list that grows",
    "py",
    'def f():\n  messages = [{"role": "system", "content": "s"}]\n  messages.append({"role": "user", "content": "u"})',
    exchange("f."),
  ],
  [
    "a pair of names",
    "py",
    'USER_SORT_PROMPT = "u"\nSYSTEM_SORT_PROMPT = "s"',
    exchange("", "SYSTEM_SORT_PROMPT", "USER_SORT_PROMPT").reverse(),
  ],
  [
    "examples",
    "py",
    'messages = [dict(role="system", content="s"), dict(role="user", content="u"), dict(role="assistant", content="a"), dict(role="user", content="v")]',
    [...exchange(""), "assistant assistant system:2", "user.2 user system:3"],
  ],
  [
    "Vercel's SDK",
    "ts",
    'const f = async () => { const { text } = await generateText({ model, system: "s", prompt: `u` }); };',
    exchange("f.", "system", "prompt"),
  ],
  [
    "shorthand",
    "ts",
    'function f() { const system = "s"; const prompt = "u"; return streamText({ model, system, prompt }); }',
    exchange("f.", "system", "prompt"),
  ],
  [
    "a route",
    "js",
    'app.post("/api/chat", async (req) => { await c.create({ messages: [{ role: "system", content: "s" }, { role: "user", content: req.q }] }); });',
    ["chat.system system"],
  ],
  [
    "a field",
    "tsx",
    'class A { private rules = "s"; f() { ask([new SystemMessage(this.rules)]); } }',
    ["A.rules system"],
  ],
  [
    "go-openai",
    "go",
    'package a\nconst rules = "s"\nfunc (a *A) F() { req := o.Request{Messages: []o.Message{{Role: o.ChatMessageRoleSystem, Content: rules}, {Role: o.ChatMessageRoleUser, Content: fmt.Sprintf("u %s", q)}}} }',
    ["rules system rules:0", "A.F.user user rules:1"],
  ],
  [
    "openai-go",
    "go",
    'package a\nfunc f() { c.New(ctx, o.Params{Messages: []o.Union{o.SystemMessage("s"), o.UserMessage("u")}}) }',
    exchange("f."),
  ],
  [
    "Spring AI",
    "java",
    'class A { String f() { return chatClient.prompt().system("s").user("u").call().content(); } }',
    exchange("A.f."),
  ],
  [
    "LangChain4j",
    "java",
    'interface A { @SystemMessage("s") @UserMessage("u {{it}}") String f(String q); }',
    exchange("A.f."),
  ],
  [
    "Java's maps",
    "java",
    'class A { static final String RULES = "s"; void f() { send(List.of(Map.of("role", "system", "content", RULES), Map.of("role", "user", "content", "u"))); } }',
    ["A.RULES system A.RULES:0", "A.f.user user A.RULES:1"],
  ],
  [
    "Semantic Kernel",
    "cs",
    'class A { void F() { history.AddSystemMessage("s"); history.AddUserMessage("u"); kernel.InvokePromptAsync("p"); } }',
    [...exchange("A.F."), "A.F.InvokePromptAsync"],
  ],
  [
    ".NET's messages",
    "cs",
    'List<ChatMessage> messages = [new(ChatRole.System, "s"), new ChatMessage(ChatRole.User, "u")];',
    exchange(""),
  ],
  [
    "anonymous objects",
    "cs",
    'var body = new { messages = new[] { new { role = "system", content = "s" }, new { role = "user", content = "u" } } };',
    exchange(""),
  ],
  [
    "async-openai",
    "rs",
    'fn f() { let request = Args::default().messages([ChatCompletionRequestSystemMessageArgs::default().content("s").build()?.into(), ChatCompletionRequestUserMessageArgs::default().content(format!("u {q}")).build()?.into()]); }',
    exchange("f."),
  ],
  [
    "Rust's macros",
    "rs",
    'const RULES: &str = "s";\nfn f() { let body = json!({"messages": [{"role": "system", "content": RULES}, {"role": "user", "content": "u"}]}); }',
    ["RULES system RULES:0", "f.user user RULES:1"],
  ],
  [
    "Rust's structs",
    "rs",
    'fn f() { let messages = vec![Message { role: Role::System, content: "s".to_string() }, Message { role: "user".into(), content: String::from("u") }]; }',
    exchange("f."),
  ],
  [
    "ruby-openai",
    "rb",
    'class A\n  RULES = <<~TEXT\n    s\n  TEXT\n  def f\n    c.chat(parameters: { messages: [{ role: "system", content: RULES }, { role: :user, content: "u" }] })\n  end\nend',
    ["A.RULES system A.RULES:0", "A.f.user user A.RULES:1"],
  ],
  ["RubyLLM", "rb", 'chat.with_instructions "s"', ["system system"]],
  [
    "openai-php",
    "php",
    "<?php class A { const RULES = 's'; function f() { $text = \"u $q\"; $r = $c->chat()->create(['messages' => [['role' => 'system', 'content' => self::RULES], ['role' => 'user', 'content' => $text]]]); } }",
    ["A.RULES system A.RULES:0", "A.f.text user A.RULES:1"],
  ],
];

describe.each(PLACES)("%s", (_label, extension, code, prompts) => {
  const file = `app.${extension}`;

  test("is found by its place", async () => {
    expect(await promptsIn(file, code)).toEqual(prompts);
    expect(mayHoldPrompts(file, code)).toBe(true);
  });

  test.each(['", "role": "user', "SELECT 1 FROM t", "user", "?"])("stays so when it says %j", async (text) => {
    for (const [name = ""] of prompts.map((prompt) => prompt.split(" "))) {
      const { slot } = await named(file, code, name);
      const next = text + slot.interpolations.map(({ token }) => token).join("");
      const source = written({ source: code, slot }, next);
      expect(await promptsIn(file, source)).toEqual(prompts);
      expect((await named(file, source, name)).slot.text).toBe(next);
    }
  });
});

test.each([
  ['X = "You are a patient tutor. Give hints, never answers."', "X"],
  ['X = "Summarize the following article in three lines: {article}"', "X"],
  ['X = "你是一个客服助手，请简短回答。"', "X"],
  ['X = "Du bist ein freundlicher Assistent."', "X"],
  ['PERSONA = "Vastaa aina lyhyesti ja kohteliaasti."', "PERSONA"],
  ['class Agent:\n  instructions = "Answer in one short line."', "Agent.instructions system"],
  ['def build_prompt(q):\n  return f"Odpowiedz krótko na pytanie: {q}"', "build_prompt"],
  ['PROMPTS = {"short": "Keep it to one line."}', "PROMPTS.short"],
  ['print(llm.invoke("Name three rivers of Spain."))', "invoke"],
])("%j is a prompt by its text", async (code, prompt) => {
  expect(await promptsIn("a.py", code)).toEqual([prompt]);
  expect(mayHoldPrompts("a.py", code)).toBe(true);
});

test.each([
  ["py", 'logger.info("You are a helpful assistant was the prompt")'],
  ["py", 'raise ValueError("You are an agent without a model")'],
  ["py", 'assert ok, "Answer the following question first"'],
  ["py", 'prompt = "What is your name? "\nname = input(prompt)'],
  ["py", 'class Shell(cmd.Cmd):\n  prompt = "(db) "'],
  ["py", 'parser.add_argument("--prompt", help="Summarize the following text")'],
  ["py", 'def prompt():\n  """Answer the following question step by step."""'],
  ["py", 'QUERY_TEMPLATE = "SELECT name, body FROM prompts WHERE id = ? AND kind = ?"'],
  [
    "py",
    'PROMPT_FILE = "my prompts/first one.txt"\nprompt = "prompts/a.txt"\nsystem = "Linux"\nos.system("ls -l a b")',
  ],
  ["py", 'class Keys:\n  SYSTEM = "system"\n  SYSTEM_PROMPT = "system_prompt"'],
  ["py", 'm = [{"role": "user", "content": question}, {"role": "user", "content": f"{question}"}]'],
  ["py", 'connect(user="root", password="x")\nrows = [("user", "ann")]'],
  ["py", 'def f(system_prompt=""):\n  prompt = "\\n".join(lines)'],
  [
    "tsx",
    'const template = `<div class="a">Write your name in the box below</div>`; <p title="You are an expert now" />',
  ],
  ["ts", 'setMessages([{ role: "assistant", content: "Sorry, that failed." }]); if (prompt === "a b c") {}'],
  ["go", 'package a\nfunc f() error { return fmt.Errorf("prompt is too long: %d", n) }'],
  ["php", '<?php echo "You are an expert now";'],
])("%s: %j is no prompt", async (extension, code) => {
  expect(await promptsIn(`a.${extension}`, code)).toEqual([]);
});

test("names survive a new function, prompt, message and log line above", async () => {
  const code = (...above: string[]): string =>
    `${above[0] ?? ""}def f():\n  ${above[1] ?? ""}\n  c.create(messages=[${above[2] ?? ""}{"role": "user", "content": "mine"}])\n`;
  const edited = code(
    'PROMPT = "a"\ndef g():\n  c.create(messages=[{"role": "user", "content": "b"}])\n',
    'log.info("c")',
    '{"role": "system", "content": "d"}, ',
  );
  for (const source of [code(), edited]) expect((await named("a.py", source, "f.user")).slot.text).toBe("mine");
});

test("strings that would share a name go by their variables, and then by ordinals", async () => {
  const code =
    'def f():\n  a = ask(system="1")\n  b = ask(system="2")\n  ask(system="3")\n  p = "4" if x == "y" else "5"';
  expect((await findInSource("a.py", code))?.map(({ name }) => name)).toEqual([
    "f.system",
    "f.b.system",
    "f.system.2",
    "f.p",
    "f.p.2",
  ]);
});

test("a schema's description takes the place of the plain string", async () => {
  const all = await findInSource(
    "a.py",
    'class T(BaseModel):\n  a: str = Field(description="The label")\nPROMPT = "p"',
  );
  expect(all?.map(({ kind, slot }) => [kind, slot.text])).toEqual([
    ["description", "The label"],
    ["prompt", "p"],
  ]);
});

test.each([
  ["py", 'A_PROMPT = "a"\ndef broken(:\n  x = = 1\nB_PROMPT = "b"\n'],
  ["ts", 'const A_PROMPT = "a";\nconst x = = 1;\nconst B_PROMPT = "b";\n'],
])("%s with a syntax error still yields its other prompts", async (extension, code) => {
  expect(await promptsIn(`a.${extension}`, code)).toEqual(["A_PROMPT", "B_PROMPT"]);
});

test("any other file is left to another finder", async () => {
  expect([await findInSource("a.md", "x"), await findInSource("a.kt", "x")]).toEqual([undefined, undefined]);
});
