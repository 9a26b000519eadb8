import { describe, expect, test } from "vitest";
import { rewrite, selectMarked } from "./rewrites";

type Example = [story: string, file: string, before: string, text: string, after: string];

const KEPT: Example[] = [
  ["triple quotes", "a.py", 'P = """\\\n«»Hi\n"""', 'Say "hi"\n"""\n', 'P = """\\\nSay "hi"\n\\"""\n"""'],
  ["an f-string", "a.py", 'P = f"«»Hi {name!r}"', '{"to": {name!r}} {x}', 'P = f"{{\\"to\\": {name!r}}} {{x}}"'],
  [
    "adjacent literals, one a line",
    "a.py",
    'P = (\n    "«»Hi "\n    f"{name}"\n)',
    "One.\n\nTwo {name}.\n{Three}",
    'P = (\n    "One.\\n\\n"\n    f"Two {name}.\\n"\n    "{Three}"\n)',
  ],
  [
    "a sum, in parentheses once it spans lines",
    "a.py",
    'P = "«»Hi " + name + "!"',
    "One.\nTwo {name}.",
    'P = (\n    "One.\\n" +\n    "Two " + name + "."\n)',
  ],
  [
    "dedent and strip",
    "a.py",
    'P = dedent("""\n    «»Hi\n    """).strip()',
    "One.\n\n  Two.",
    'P = dedent("""\n    One.\n\n      Two.\n    """).strip()',
  ],
  [
    "a docstring",
    "a.py",
    'def f():\n    """«»Hi.\n    Bye.\n    """',
    "One.\n\nTwo.",
    'def f():\n    """One.\n\n    Two.\n    """',
  ],
  ["a % template", "a.py", 'P = "«»Hi %s"\nask(P % name)', "100% %s", 'P = "100%% %s"\nask(P % name)'],
  ["a template literal", "a.ts", "p = `«»Hi ${a.b}`", "`${a.b}` ${c} $&", "p = `\\`${a.b}\\` \\${c} $&`"],
  [
    "a joined array",
    "a.js",
    "p = [\n  '«»Hi',\n  rules,\n].join('\\n')",
    "It's\n\n${rules}",
    "p = [\n  'It\\'s',\n  '',\n  rules,\n].join('\\n')",
  ],
  [
    "a sum with a template literal",
    "a.js",
    "p =\n  `«»Hi ${a}` +\n  '.'",
    "One ${a}\nTwo",
    "p =\n  `One ${a}\\n` +\n  'Two'",
  ],
  [
    "a heredoc",
    "a.rb",
    "P = <<~A\n  «»##{id}\nA\n",
    "## Ticket ##{id}\n#{x}\n",
    "P = <<~A\n  ## Ticket ##{id}\n  \\#{x}\nA\n",
  ],
  ["comments between literals", "a.py", 'P = ("«»a"  # why\n     "b")', "1\n2", 'P = ("1\\n"  # why\n     "2")'],
  ["comments, when one line is left", "a.js", 'p = "«»a" + // why\n  "b"', "1", 'p = "1" // why'],
  ["operands that must not add up", "a.js", 'p = "«»a" + x + "b" + y * 2', "${x}${y * 2}", 'p = "" + x + (y * 2)'],
  ["a Go raw string", "a.go", "var p = `«»Hi`", "Use ```\nblocks", 'var p = `Use ` + "```" + `\nblocks`'],
  ["operators that lead", "A.java", 'String p = "«»a"\n    + "b";', "1\n2", 'String p = "1\\n"\n    + "2";'],
  [
    "a text block",
    "A.java",
    'String p = """\n  «»Hi\n  """;',
    "One \n Two\n",
    'String p = """\n  One\\s\n   Two\n  """;',
  ],
  ["a C# verbatim string", "A.cs", 'var p = $@"«»""{a}""";', '{{a}} "b"', 'var p = $@"{{{a}}} ""b""";'],
  ["a PHP variable", "a.php", '<?php $p = "«»Hi $name";', "$names $x", '<?php $p = "$name\\u{73} \\$x";'],
  [
    "a YAML block",
    "a.yml",
    "a:\n  p: | # why\n    «»Hi\nb: 1",
    "One\n  Two",
    "a:\n  p: |- # why\n    One\n      Two\nb: 1",
  ],
];

const CHANGED: Example[] = [
  ["a raw string that would end in a backslash", "a.py", 'P = r"«»Hi"', "C:\\", 'P = "C:\\\\"'],
  ["strip, which would take a blank", "a.py", 'P = """\n«»Hi\n""".strip()', "Answer: ", 'P = """Answer: """'],
  ["String.raw, for a backtick", "a.js", "p = String.raw`«»\\d`", "`\\d`", "p = `\\`\\\\d\\``"],
  ["a JSX attribute", "a.tsx", '<A p="«»Hi" />', 'a\n"b"', '<A p={"a\\n\\"b\\""} />'],
  ["a Rust raw string", "a.rs", 'const P: &str = r#"«»Hi"#;', '"#1"', 'const P: &str = r##""#1""##;'],
  ["a C# raw string", "A.cs", 'var p = """\n  «»Hi\n  """;', '"""', 'var p = """"\n  """\n  """";'],
  ["a heredoc, with no last line break", "a.rb", "f(<<~A, 1)\n  «»Hi\nA\n", "B", "f(<<~A.chomp, 1)\n  B\nA\n"],
  ["a heredoc that holds its tag", "a.php", "<?php $p = <<<A\n«»Hi\nA;", "A", "<?php $p = <<<A_END\nA\nA_END;"],
  ["a plain YAML value, for lines", "a.yml", "- p: «»Hi\n  q: 1", "One\nTwo", "- p: |-\n    One\n    Two\n  q: 1"],
  ["a plain YAML value that reads as false", "a.yml", "p: «»Hi", "no", 'p: "no"'],
];

describe.each([
  ["keeps the style of", KEPT],
  ["changes the style of", CHANGED],
])("writing %s", (_, examples) => {
  test.each(examples)("%s", async (_story, file, before, text, after) => {
    expect(await rewrite(file, before, text)).toBe(after);
  });
});

test("a template that is filled by position keeps its order", async () => {
  const { slot } = await selectMarked("a.go", 'var p = fmt.Sprintf("«»%s has %d", user, count)');
  expect(slot.interpolations).toEqual([
    { token: "%s", expression: "user" },
    { token: "%d", expression: "count" },
  ]);
  expect(() => slot.spell("%d for %s")).toThrow("Keep %s, %d in that order");
});

test("an interpolation has its token and its expression", async () => {
  const { slot } = await selectMarked("a.py", 'P = f"«»{user.name!r:>9} {{x}} " + rules()');
  expect(slot.text).toBe("{user.name!r:>9} {x} {rules()}");
  expect(slot.interpolations).toEqual([
    { token: "{user.name!r:>9}", expression: "user.name" },
    { token: "{rules()}", expression: "rules()" },
  ]);
});

test.each([
  ["a.py", 'P = "«»{a} {{b}}"', "unknown"],
  ["a.py", 'P = "«»{a} {{b}}".format(a=1)', "format"],
  ["a.py", 'P = "«»{a} {{b}}"\nask(self.P.format(a=1))', "format"],
  ["a.rs", 'fn f() { format!("«»{a} {{b}}") }', "format"],
  ["a.js", "p = `«»{a} {{b}}`", "language"],
])("%s: the template of %j is %s", async (file, code, template) => {
  expect((await selectMarked(file, code)).slot).toMatchObject({ template, text: "{a} {{b}}" });
});

describe("a token that is both a variable and plain text", () => {
  const code = 'P = «f"Greet {name} warmly. Templates spell it {{name}} in braces."»';

  test("keeps each meaning, in any order", async () => {
    expect(await rewrite("a.py", code, "We spell it {name} in braces. Greet {name}!")).toBe(
      'P = f"We spell it {{name}} in braces. Greet {name}!"',
    );
  });

  test("is refused where the words around it do not tell", async () => {
    await expect(rewrite("a.py", code, "Hi {name}!")).rejects.toThrow(/both a variable and plain text.*Rename/);
  });
});

test.each([
  ["a.cs", 'var p = «@"a\r\nb"»;\r\n', 'var p = @"c\r\nd";\r\n', 'var p = "c\\nd";\r\n'],
  ["a.php", "<?php $p = «<<<T\r\na\r\nb\r\nT»;", "<?php $p = <<<T\r\nc\r\nd\r\nT;", '<?php $p = "c\\nd";'],
])("%s says CRLF with the file's own line ends, and LF with an escape", async (file, code, crlf, lf) => {
  expect([await rewrite(file, code, "c\r\nd"), await rewrite(file, code, "c\nd")]).toEqual([crlf, lf]);
});
