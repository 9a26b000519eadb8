import { describe, expect, test } from "vitest";
import { findAll } from "../../../src/prompts/find";
import { readJson } from "../../../src/prompts/literals/data/json";
import { editCell } from "../../../src/prompts/literals/editing/in-cell";
import { written } from "./rewrites";

/** Source lines, of which those after `-` are only in the old file and those after `+` only in the new. */
type Example = [story: string, file: string, from: string | RegExp, to: string, diff: string[]];

const GUIDE = ['"You guide visitors. "', '"Use two sentences. "', '"Say \\"no idea\\" at the caf\\u00e9."'];
const python = (...lines: string[]): string[] => [
  " P = (",
  ...lines.map((line) => line.replace(/^[-+]?/, (sign) => `${sign || " "}    `)),
  " )",
];
const [YOU = "", USE = "", SAY = ""] = GUIDE;

const WORDS: Example[] = [
  ["adjacent literals", "a.py", "two", "three", python(YOU, `-${USE}`, '+"Use three sentences. "', SAY)],
  ["folded YAML", "a.yml", "two", "three", [" p: >", "   You guide", "-  in two", "+  in three", "   sentences."]],
  [
    "a string with needless escapes",
    "a.py",
    "two",
    "three",
    [' P = """Say \\"no\\".', '-In \\"two\\"', '+In \\"three\\"', ' words."""'],
  ],
  ["JSON", "a.json", "two", "three", ['-{ "p": "caf\\u00e9\\/two" }', '+{ "p": "caf\\u00e9\\/three" }']],
  ["text without spaces", "a.py", "界", "间", python('"你好"', '-"世界"', '+"世间"')],
  [
    "prose with mixed line ends",
    "a.md",
    "two",
    "three\nfour",
    [" one\r", " and", "-two\r", "+three\r", "+four\r", " five"],
  ],
];

const LAYOUT: Example[] = [
  ["a last sentence is a new literal", "a.py", /$/, " Be kind.", python(...GUIDE, '+" Be kind."')],
  ["a sentence between two is a new literal", "a.py", "Use", "Be kind. Use", python(YOU, '+"Be kind. "', USE, SAY)],
  [
    "blanks after the last line stay in its literal",
    "a.py",
    "B",
    "B\nC",
    python('"A "', '-"B\\n "', '+"B\\n"', '+"C\\n "'),
  ],
  ["a removed sentence takes its literal", "a.py", "Use two sentences. ", "", python(YOU, `-${USE}`, SAY)],
  [
    "a new line has its neighbours' prefix and quotes",
    "a.py",
    "B",
    "{}\nB",
    python("f'A {x}\\n'", "+f'{{}}\\n'", "f'B {y}'"),
  ],
  [
    "a variable makes a plain piece an f-string",
    "a.py",
    "B",
    "B {x}",
    python('f"A {x}\\n"', '-"B {}"', '+f"B {x} {{}}"'),
  ],
  ["a comment stays on its line", "a.py", "B", "N\nB", python('"A\\n"  # why', '+"N\\n"', "# how", '"B"')],
  ["the comment of a removed line stays", "a.py", "B\n", "", python('"A\\n"', '-"B\\n"  # why', "+# why", '"C"')],
  ["the last line may go, though the one above has a comment", "a.py", "B", "", python('"A\\n"  # why', '-"B"')],
  [
    "a comment after the last literal stays last",
    "a.py",
    /$/,
    "\nC",
    python('"A\\n"', '-"B"  # why', '+"B\\n"', '+"C"  # why'),
  ],
  [
    "a sum's last line takes the line break with the operator",
    "a.js",
    /$/,
    "\nC",
    [' p = "A\\n" +', '-  "B";', '+  "B\\n" +', '+  "C";'],
  ],
  [
    "a new line has its own operands",
    "a.js",
    "B",
    "N ${x}\nB",
    [' p = "A" + x + "\\n"', '+  + "N " + x + "\\n"', '   + "B";'],
  ],
  [
    "an array gets an element",
    "a.js",
    /$/,
    "\nC",
    [" p = [", "   'A',", "   'B', // why", "+  'C',", ' ].join("\\n");'],
  ],
  ["an array loses an element", "a.js", "\nB", "", [" p = [", "   'A',", "-  'B',", ' ].join("\\n");']],
  [
    "a folded block's new line gets its blank line",
    "a.yml",
    "C",
    "N\nC",
    [" p: >", "   A", "   B", " ", "+  N", "+", "   C"],
  ],
  ["a folded block's header says how the text ends", "a.yml", /\n$/, "", ["-p: >", "+p: >-", "   A", "   B"]],
  [
    "a plain scalar that needs quotes keeps its rows",
    "a.yml",
    /$/,
    " Key: D",
    ["-p: A", "+p: >-", "+  A", "   B", "   C.", "+  Key: D"],
  ],
  [
    "a continued line is continued",
    "a.rs",
    "B",
    " N\nB",
    [' const P: &str = "A\\n\\', "+    \\u{20}N\\n\\", '     B";'],
  ],
  ["a line of blanks stays", "a.py", "A", "A\nN", [' P = dedent("""', "     A", "+    N", "     ", "     B", ' """)']],
  ["a dollar is escaped once a brace follows it", "a.js", "5", "{x}", ["-p = `\\u0041 $5`;", "+p = `\\u0041 \\${x}`;"]],
  ["a quote in mid-line needs no escape", "a.py", "B", '"B"', ['-P = """\\x41 B."""', '+P = """\\x41 "B"."""']],
  ["an escape does not run on into a digit", "a.py", "-", "1", ['-P = "\\x41 and \\0-"', '+P = "\\x41 and \\u00001"']],
];

function side(diff: readonly string[], sign: "-" | "+"): string {
  return diff.flatMap((line) => (line[0] === " " || line[0] === sign ? `${line.slice(1)}\n` : [])).join("");
}

async function rewritten(file: string, source: string, edit: (text: string) => string): Promise<string | undefined> {
  const [{ slot } = {}] = await findAll(file, source);
  return slot && written({ source, slot }, edit(slot.text));
}

describe.each([
  ["one changed word is one changed line in", WORDS],
  ["new text looks like the author's:", LAYOUT],
])("%s", (_, examples) => {
  test.each(examples)("%s", async (_story, file, from, to, diff) => {
    expect(await rewritten(file, side(diff, "-"), (text) => text.replace(from, () => to))).toBe(side(diff, "+"));
  });
});

test("a sum of one line is laid out anew once its new lines make it long", async () => {
  const line = "Keep to the facts that the ticket gives, and add nothing.";
  expect(await rewritten("a.py", 'P = "Hi " + name', (text) => `${line}\n${line}\n${text}`)).toBe(
    `P = (\n    "${line}\\n" +\n    "${line}\\n" +\n    "Hi " + name\n)`,
  );
});

test("each of many edits to a long prompt changes only its own line", async () => {
  const rows = Array.from(
    { length: 900 },
    (_, at) => `    "Rule ${at} says \\'be ${at % 3 ? "brief" : "calm"}\\' to all who ask for it. "\n`,
  );
  const source = `P = (\n${rows.join("")})\n`;
  expect(await rewritten("a.py", source, (text) => text.replaceAll("calm", "kind"))).toBe(
    source.replaceAll("calm", "kind"),
  );
});

test("a notebook's cell keeps the escapes of its JSON, and gets a row for a new line", () => {
  const source = '[\n "caf\\u00e9 \\ud83d\\ude00\\n",\n "\\u003cb\\u003e one"\n]';
  const atoms = readJson("a.ipynb")(source).expressions.flatMap((row) => row.atoms);
  expect(editCell(source, atoms, 'café 😀\n"new"\n<b> two', '",\n "')).toBe(
    'caf\\u00e9 \\ud83d\\ude00\\n",\n "\\"new\\"\\n",\n "\\u003cb\\u003e two',
  );
});
