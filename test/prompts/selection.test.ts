import { describe, expect, test } from "vitest";
import { describeSelection, isSourceCode, locateSelection } from "../../src/prompts/selection";
import { rewrite, selectMarked, written } from "./literals/rewrites";

test("code and data files hold prompts only in their strings", () => {
  expect(["a.PY", "a.kt", "a.yaml", "a.md", "a.prompty", "LICENSE"].filter(isSourceCode)).toEqual([
    "a.PY",
    "a.kt",
    "a.yaml",
  ]);
});

describe("prose", () => {
  test("is written as it stands, with the file's line ends", async () => {
    const notes = "# Rules\r\n\r\n«Be\r\nbrief.»\r\n\r\n# Notes\r\n";
    expect((await selectMarked("a.md", notes)).slot.text).toBe("Be\nbrief.");
    expect(await rewrite("a.md", notes, '"$&" C:\\new\n中文')).toBe(
      '# Rules\r\n\r\n"$&" C:\\new\r\n中文\r\n\r\n# Notes\r\n',
    );
  });

  test("has an anchor with \\n line ends, whatever the file has", async () => {
    const { anchor } = await selectMarked("a.md", "# Rules\r\n«Be brief.»\r\n# Notes\r\n");
    expect(anchor).toEqual({ after: "# Rules\n", before: "\n# Notes\n" });
  });

  test("needs no anchor text when it is the whole file", async () => {
    expect((await selectMarked("a.txt", "«Be brief.»\n")).anchor).toEqual({ after: "" });
  });

  test("is found where the same words stand twice", async () => {
    const twice = "One\nAnswer the question below in English.\nBe brief.\nTwo\nAnswer the question below in English.\n";
    expect(await rewrite("a.txt", `${twice}«Be brief.»\nEnd`, "Be kind.")).toBe(`${twice}Be kind.\nEnd`);
  });

  test("in front matter is a YAML string", async () => {
    const skill = "---\nname: pdf\ndescription: «Reads PDFs»\n---\nBody\n";
    expect(await rewrite("SKILL.md", skill, "Use when: a PDF")).toBe(
      '---\nname: pdf\ndescription: "Use when: a PDF"\n---\nBody\n',
    );
  });

  test.each(["holds\n# Notes\n", "holds # Rules\n"])("refuses %j, which would move the anchor", async (text) => {
    const { slot } = await selectMarked("a.md", "# Rules\n«Be brief.»\n# Notes\n");
    expect(() => slot.spell(text)).toThrow(/a\.md:2: The new text would not be found again/);
  });
});

describe("in code", () => {
  test.each([
    'PROMPT = f"""\n«Be brief.»\n"""\n',
    'PROMPT = «f"""\nBe brief.\n"""»\n',
    'PROMPT =« f"""\nBe brief.\n"""\n»',
    'PROMPT = f"""\nBe «»brief.\n"""\n',
    'PROMPT = "«\\nBe »" "brief.\\n"\n',
  ])("%j means the whole string", async (code) => {
    const { anchor, slot } = await selectMarked("a.py", `import os\n${code}`);
    expect([anchor, slot.text]).toEqual([{ after: "PROMPT = " }, "\nBe brief.\n"]);
  });

  test("a part is escaped for its literal, and indented like it", async () => {
    const code = 'P = dedent(f"""\n    Hello {name}.\n    «Be brief.»\n    Bye.\n""")\n';
    expect(await rewrite("a.py", code, 'Say {"a": 1}\nin C:\\new')).toBe(
      'P = dedent(f"""\n    Hello {name}.\n    Say {{"a": 1}}\n    in C:\\\\new\n    Bye.\n""")\n',
    );
  });

  test("a part that ends with its literal needs no closing text", async () => {
    const selected = await selectMarked("a.js", 'const p = "Hello. «Be brief.»";');
    expect(selected.anchor).toEqual({ after: 'const p = "Hello. ' });
    expect(written(selected, 'Say "hi"')).toBe('const p = "Hello. Say \\"hi\\"";');
  });

  test("a part that its literal cannot say asks for the whole string", async () => {
    const { slot } = await selectMarked("a.py", 'P = r"Hello. «Be brief.» Bye."');
    expect(() => slot.spell("two\nlines")).toThrow(/a\.py:1: .*Select the whole string/);
  });

  test("a string inside another's interpolation is a prompt of its own", async () => {
    expect(await rewrite("a.js", 'p = `Hi ${short ? "«Be brief.»" : ""}`', "a\nb")).toBe(
      'p = `Hi ${short ? "a\\nb" : ""}`',
    );
  });

  test.each([
    ["a.py", 'x = 1\n«P = "Be brief."»'],
    ["a.py", 'x = 1\n# «Be brief.»\nP = "a"'],
    ["a.py", 'x = 1\nf("«a", "b»")'],
    ["a.py", 'x = 1\nP = b"«bytes»"'],
    ["a.json", '{\n"«key»": "a" }'],
  ])("%s: %j is refused", async (file, code) => {
    await expect(selectMarked(file, code)).rejects.toThrow(
      /:2: The selection is not within one string.*Select a string/,
    );
  });

  test("a language whose strings are not understood is refused", async () => {
    await expect(selectMarked("a.kt", 'val p = "«Be brief.»"')).rejects.toThrow(/\.kt files.*Move the prompt/);
  });

  test.each([
    ["a.py", 'self.system = ("«a»")', "system"],
    ["a.py", 'run(instructions="«a»".format(x))', "instructions"],
    ["a.py", 'm = {"role": "system", "content": "«a»"}', "content"],
    ["a.py", 'reply = ask("«a»")', "selection"],
    ["a.ts", 'class A { prompt: string = "«a»" }', "prompt"],
    ["a.go", "const system = `«a»`", "system"],
    ["a.go", 'var r = Request{System: "«a»"}', "System"],
    ["A.java", 'class A { static final String SYSTEM = "«a»"; }', "SYSTEM"],
    ["A.cs", 'Ask(system: "«a»");', "system"],
    ["a.rs", 'fn f() { let prompt = format!("«a»"); }', "prompt"],
    ["a.rb", "ask(system: <<~A)\n  «a»\nA\n", "system"],
    ["a.php", "<?php $m = ['content' => '«a»'];", "content"],
    ["a.yaml", "agent:\n  system-prompt:\n    - «a»\n", "system-prompt"],
    ["a.toml", '[agent]\nllm.system = "«a»"', "system"],
    ["a.jsonl", '{"a": 1}\n{"system": "«a»"}\n', "system"],
  ])("%s: %j is named %s", async (file, code, name) => {
    const selected = await selectMarked(file, code);
    expect([selected.name, selected.slot.text.trim()]).toEqual([name, "a"]);
  });
});

describe("an anchor", () => {
  const source = 'import os\nPROMPT = "Be brief."\n';
  const anchor = { after: "PROMPT = " };

  test("survives edits elsewhere, and a formatter's parentheses", async () => {
    const edited = 'USER_PROMPT = "Hi"\r\nPROMPT = (\r\n    "Be brief."\r\n)\r\n';
    expect((await locateSelection("a.py", edited, anchor)).text).toBe("Be brief.");
  });

  test("leaves out a prompt that stands before it on the line", async () => {
    expect((await selectMarked("a.py", 'ask(system="Be brief.", user="«Hi»")')).anchor).toEqual({ after: "user=" });
  });

  test("grows until it stands once", async () => {
    const code =
      'm = [\n  {"role": "system",\n   "content": "Be brief."},\n  {"role": "user",\n   "content": "Hi"},\n]';
    const at = code.indexOf("Hi");
    expect((await describeSelection("a.py", code, at, at + 2)).anchor).toEqual({ after: '"user",\n   "content": ' });
  });

  test.each([
    [source.replace("PROMPT", "RULES"), /a\.py: The text before the prompt, "PROMPT = ", is gone\. Select/],
    [`${source}PROMPT = "Hi"\n`, /a\.py:2: .* occurs here and on line 3\. Select/],
    [source.replace('"Be brief."', 'load("a")'), /a\.py:2: No string follows "PROMPT = "/],
  ])("says what to do about %j", async (edited, message) => {
    await expect(locateSelection("a.py", edited, anchor)).rejects.toThrow(message);
  });

  test("refuses a text that repeats it", async () => {
    const slot = await locateSelection("a.py", source, anchor);
    expect(() => slot.spell("Set PROMPT = 1")).toThrow(/would not be found again/);
  });
});
