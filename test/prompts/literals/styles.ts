/** One statement for each way to write a string. Each gives `prompt` a value, and may use the variable `name`. */
export interface Style {
  extension: string;
  label: string;
  code: string;
  /** What the slot reads there. */
  text: string;
}

type Row = [label: string, code: string, text: string];

const ROWS: Record<string, Row[]> = {
  py: [
    ["double quotes", 'prompt = "Be \\"very\\" brief\\x21\\d"', 'Be "very" brief!\\d'],
    ["single quotes", "prompt = 'Be very brief\\u00e9'", "Be very briefé"],
    ["named character", 'prompt = f"Be very\\N{em dash}{name}"', "Be very—{name}"],
    ["triple quotes", 'prompt = """Be very\nbrief \\\nnow"""', "Be very\nbrief now"],
    ["triple single quotes", "prompt = '''\\\nBe very brief\n'''", "Be very brief\n"],
    ["raw", 'prompt = r"Be very \\n brief"', "Be very \\n brief"],
    ["raw triple quotes", 'prompt = r"""Be very\n\\d brief"""', "Be very\n\\d brief"],
    ["f-string", "prompt = f'Be very {{brief}} {name!s:>1}'", "Be very {brief} {name!s:>1}"],
    ["raw f-string", 'prompt = rf"""Be very \\d {name}"""', "Be very \\d {name}"],
    ["adjacent", 'prompt = (\n    "Be very "\n    f"brief, {name}"\n)', "Be very brief, {name}"],
    ["backslash continuation", 'prompt = "Be very " \\\n    "brief"', "Be very brief"],
    ["sum", 'prompt = "Be very brief, " + name + "."', "Be very brief, {name}."],
    ["dedent", 'prompt = textwrap.dedent("""\\\n    Be very\n      brief\n    """)', "Be very\n  brief\n"],
    ["dedent and strip", 'prompt = textwrap.dedent(f"""\n    Be very\n    {name}\n""").strip()', "Be very\n{name}"],
    ["cleandoc", 'prompt = inspect.cleandoc("""\n    Be very\n    brief\n""")', "Be very\nbrief"],
    ["percent template", 'prompt = "Be very 100%% %(name)s" % {"name": name}', "Be very 100% %(name)s"],
    [
      "wrapped, with needless escapes",
      'prompt = (\n    "Be very kind, \\\'always\\\'. "  # tone\n    # facts\n    f\'Greet {name} at the caf\\u00e9 \'\n    "door.\\n"\n    "Never guess.\\n"\n    r"Match \\d now."\n)',
      "Be very kind, 'always'. Greet {name} at the café door.\nNever guess.\nMatch \\d now.",
    ],
    [
      "dedent, with lines of blanks",
      'prompt = textwrap.dedent("""\n    Be very \\"kind\\".\n    \n      Ask \\\nfirst.\n  \n    Never guess.\n    """)',
      '\nBe very "kind".\n\n  Ask first.\n\nNever guess.\n',
    ],
    [
      "continued lines",
      'prompt = "Be very kind.\\n\\\nAsk \\x41nn.\\n\\\nNever guess."',
      "Be very kind.\nAsk Ann.\nNever guess.",
    ],
    ["joined list", 'prompt = "\\n".join([\n    "Be very",\n    name,\n])', "Be very\n{name}"],
  ],
  js: [
    ["double quotes", 'const prompt = "Be very \\u{1F600}\\a";', "Be very 😀a"],
    ["single quotes", "const prompt = 'Be very \\'brief\\'';", "Be very 'brief'"],
    ["template", "const prompt = `Be very\n\\`${`${name}`}\\` \\${x}`;", "Be very\n`${`${name}`}` ${x}"],
    ["sum", 'const prompt =\n  "Be very " +\n  `brief, ${name}`;', "Be very brief, ${name}"],
    ["sum with an operand", 'const prompt = "Be very brief, " + name;', "Be very brief, ${name}"],
    ["joined array", 'const prompt = [\n  "Be very",\n  "brief " + name,\n].join("\\n");', "Be very\nbrief ${name}"],
    ["array joined by spaces", 'const prompt = ["Be very", "brief"].join(" ");', "Be very brief"],
    [
      "array with comments",
      'const prompt = [\n  "Be very kind.", // tone\n  \'\',\n  `Greet ${name}`,\n  "Never \\u0067uess.", // facts\n].join("\\n");',
      "Be very kind.\n\nGreet ${name}\nNever guess.",
    ],
    ["dedent tag", "const prompt = dedent`\n  Be very\n    ${name}\n`;", "Be very\n  ${name}"],
    ["String.raw", "const prompt = String.raw`Be very \\d ${name}`;", "Be very \\d ${name}"],
    ["trim", "const prompt = `\nBe very brief\n`.trim();", "Be very brief"],
  ],
  ts: [["template", "const prompt: string = `Be very ${name as string}` as const;", "Be very ${name as string}"]],
  tsx: [["attribute", '<Chat prompt="Be very \\brief" />;', "Be very \\brief"]],
  go: [
    ["interpreted", 'var prompt = "Be very \\xe4\\xb8\\xad\\n"', "Be very 中\n"],
    ["raw", "var prompt = `Be very\n\\n brief`", "Be very\n\\n brief"],
    ["sum", 'var prompt = "Be very " +\n\tname', "Be very {name}"],
    ["TrimSpace", "var prompt = strings.TrimSpace(`\nBe very brief\n`)", "Be very brief"],
  ],
  java: [
    ["quotes", 'String prompt = "Be very\\s\\101\\u00e9";', "Be very Aé"],
    ["text block", 'String prompt = """\n    Be very  \n      brief \\\n    now\n    """;', "Be very\n  brief now\n"],
    ["sum", 'String prompt = "Be very "\n    + name;', "Be very {name}"],
    [
      "sum of lines",
      'String prompt = "Be very kind.\\n"\n    + "Greet " + name + " \\\'now\\\'.\\n"\n    + "Never guess.\\n";',
      "Be very kind.\nGreet {name} 'now'.\nNever guess.\n",
    ],
    ["formatted", 'String prompt = """\n    Be very%n%1$s""".formatted(name);', "Be very\n%1$s"],
  ],
  cs: [
    ["quotes", 'var prompt = "Be very \\"brief\\"";', 'Be very "brief"'],
    ["verbatim", 'var prompt = @"Be very\n""\\brief""";', 'Be very\n"\\brief"'],
    ["interpolated", 'var prompt = $"Be very {{brief}} {name}";', "Be very {brief} {name}"],
    ["verbatim interpolated", 'var prompt = $@"Be very\n""{name}""";', 'Be very\n"{name}"'],
    ["sum", 'var prompt = "Be very " +\n    name;', "Be very {name}"],
    ["raw", 'var prompt = """\n    Be very\n      "brief"\n    """;', 'Be very\n  "brief"'],
    ["raw on one line", 'var prompt = """Be very "brief" now""";', 'Be very "brief" now'],
    ["raw interpolated", 'var prompt = $"""\n    Be very\n    {name}\n    """;', "Be very\n{name}"],
  ],
  rs: [
    ["quotes", 'let prompt = "Be very \\u{e9}";', "Be very é"],
    ["quotes over lines", 'let prompt = "Be very\nbrief";', "Be very\nbrief"],
    ["continued lines", 'let prompt = "Be very \\\n    brief";', "Be very brief"],
    [
      "a line a row",
      'let prompt = "Be very kind.\\n\\\n    Ask \\x41nn.\\n\\\n    Never guess.";',
      "Be very kind.\nAsk Ann.\nNever guess.",
    ],
    ["raw", 'let prompt = r#"Be very "brief""#;', 'Be very "brief"'],
    ["trim", 'let prompt = r"\nBe very brief\n".trim();', "Be very brief"],
  ],
  rb: [
    ["double quotes", 'prompt = "Be very\\s#{name}"', "Be very #{name}"],
    ["single quotes", "prompt = 'Be very \\n \\'brief\\''", "Be very \\n 'brief'"],
    ["percent quotes", "prompt = %Q(Be very (brief)\n#{name})", "Be very (brief)\n#{name}"],
    ["adjacent", 'prompt = "Be very " \\\n  "brief"', "Be very brief"],
    ["sum", 'prompt = "Be very " + name', "Be very #{name}"],
    ["squiggly heredoc", "prompt = <<~TEXT\n  Be very\n    #{name}\nTEXT", "Be very\n  #{name}\n"],
    ["stripped heredoc", "prompt = <<~TEXT.strip # why\n  Be very \\\n  brief\nTEXT", "Be very brief"],
    ["raw heredoc", "prompt = <<~'TEXT'\n  Be very #{x} \\n\nTEXT", "Be very #{x} \\n\n"],
    ["dashed heredoc", "prompt = <<-TEXT\n  Be very brief\n  TEXT", "  Be very brief\n"],
  ],
  php: [
    ["single quotes", "$prompt = 'Be very \\n \\'$brief\\'';", "Be very \\n '$brief'"],
    ["double quotes", '$prompt = "Be very \\$ $name";', "Be very $ $name"],
    ["sum", "$prompt = 'Be very ' . $name;", "Be very {$name}"],
    ["heredoc", '$prompt = <<<TEXT\n    Be very\n      \\"{$name}\n    TEXT;', 'Be very\n  \\"{$name}'],
    ["nowdoc", "$prompt = <<<'TEXT'\nBe very $brief \\n\nTEXT;", "Be very $brief \\n"],
  ],
  json: [["string", '{ "prompt": "Be very\\n\\u00e9\\/", "next": 1 }', "Be very\né/"]],
  jsonc: [["string", '// why\n{ "prompt": "Be very brief", }', "Be very brief"]],
  yaml: [
    ["plain", "prompt: Be very\n  brief\nnext: 1", "Be very brief"],
    ["plain before a comment", "prompt: Be very brief # why\nnext: 1", "Be very brief"],
    ["single quotes", "prompt: 'Be very ''brief'''\nnext: 1", "Be very 'brief'"],
    ["double quotes", 'prompt: "Be very\\n\\\n  brief"\nnext: 1', "Be very\nbrief"],
    ["literal block", "prompt: | # why\n  Be very\n\n    brief\n\nnext: 1", "Be very\n\n  brief\n"],
    ["kept block", "prompt: |+\n    Be very brief\n\nnext: 1", "Be very brief\n\n"],
    [
      "folded paragraphs",
      "prompt: >\n  Be very kind\n  to all.\n\n  Rules:\n    ask first\n    be brief\n  Never\n  guess.\n\n\n  Thank you.\nnext: 1",
      "Be very kind to all.\nRules:\n  ask first\n  be brief\nNever guess.\n\nThank you.\n",
    ],
    [
      "single quotes over lines",
      "prompt: 'Be very kind \n  to Ann''s cat.\n  \n  Never\n  guess.'\nnext: 1",
      "Be very kind to Ann's cat.\nNever guess.",
    ],
    [
      "double quotes over lines",
      'prompt: "Be very kind\n  in the caf\\xe9.\n\n  Never\n  guess."\nnext: 1',
      "Be very kind in the café.\nNever guess.",
    ],
    ["folded block", "prompt: >-\n  Be very\n  brief\n\n  now\nnext: 1", "Be very brief\nnow"],
  ],
  toml: [
    ["basic", 'prompt = "Be very\\tbrief"', "Be very\tbrief"],
    ["literal", "prompt = 'Be very \\brief'", "Be very \\brief"],
    ["multi-line basic", 'prompt = """\nBe very \\\n   brief\n"""', "Be very brief\n"],
    ["multi-line literal", "prompt = '''Be very\n\\brief'''", "Be very\n\\brief"],
  ],
};

export const STYLES: Style[] = Object.entries(ROWS).flatMap(([extension, rows]) =>
  rows.map(([label, code, text]) => ({ extension, label, code, text })),
);

export function sourceOf({ extension, code }: Style): string {
  return `${extension === "php" ? "<?php\n" : ""}${code}\n`;
}
