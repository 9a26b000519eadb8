import { spawnSync } from "node:child_process";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Problem } from "../../../src/base/problem";
import { CHARACTER_NAMES } from "../../../src/prompts/literals/languages/python-names";
import { locateSelection } from "../../../src/prompts/selection";
import { PYTHON_PROGRAM } from "../../support/processes";
import { named } from "../finders/listing";
import { filled, nastyEdits, nastyTexts, type Selected, select, written } from "./rewrites";
import { STYLES, type Style } from "./styles";

const RUNS = { seed: 1, numRuns: 40 };
const hasPython = spawnSync(PYTHON_PROGRAM, ["--version"]).status === 0;

function textsFor({ slot }: Selected): fc.Arbitrary<string> {
  return fc.oneof(nastyTexts(slot.interpolations.map(({ token }) => token)), nastyEdits(slot));
}

describe.each(STYLES)("$extension, $label", (style) => {
  test.each(["\n", "\r\n"])("any text is read back by name and by selection, with line ends %j", async (lineEnd) => {
    const selected = await select(style, "whole", lineEnd);
    const { slot } = await named(selected.file, selected.source, "prompt");
    // PHP and C# leave a file's line ends in the value.
    const seen = /^(php|cs)$/.test(style.extension) ? style.text.replaceAll("\n", lineEnd) : style.text;
    expect([selected.slot.text, slot.text]).toEqual([seen, seen]);
    expect(written({ ...selected, slot }, seen)).toBe(selected.source);
    const readsBack = async (text: string): Promise<void> => {
      // A heredoc's `.chomp` would take a last carriage return too, so such a text is refused.
      fc.pre(!(style.extension === "rb" && text.endsWith("\r")));
      const edited = written({ ...selected, slot }, text);
      expect((await named(selected.file, edited, "prompt")).slot.text).toBe(text);
      expect((await locateSelection(selected.file, edited, selected.anchor)).text).toBe(text);
      expect(new Set(edited.match(/\r\n?|\n/g))).toEqual(new Set([lineEnd]));
    };
    await fc.assert(fc.asyncProperty(textsFor(selected), readsBack), { ...RUNS, seed: lineEnd.length });
  });

  test("a part takes a text exactly or refuses it, and the rest stays", async () => {
    const [part, whole] = [await select(style, "part"), await select(style, "whole")];
    expect(part.slot.text).toBe("very");
    expect(written(part, "quite")).toBe(part.source.replace("very", "quite"));
    const keepsTheRest = async (text: string): Promise<void> => {
      const edited = writtenOrRefused(part, text);
      if (edited === undefined) return;
      expect((await locateSelection(part.file, edited, part.anchor)).text).toBe(text);
      expect((await locateSelection(part.file, edited, whole.anchor)).text).toBe(
        style.text.replace("very", () => text),
      );
    };
    await fc.assert(fc.asyncProperty(textsFor(part), keepsTheRest), RUNS);
  });
});

describe("the language itself sees the text", () => {
  test("JavaScript", async () => {
    // The dedent tag is a package, not the language.
    const rewrites = await rewritesOf(
      STYLES.filter(({ extension, label }) => extension === "js" && label !== "dedent tag"),
    );
    const program = `[${rewrites.map(({ source }) => `(() => { ${source}; return prompt; })()`).join(",")}]`;
    expect(runInNewContext(program, { name: "Ann" })).toEqual(rewrites.map(({ value }) => value));
  });

  test.skipIf(!hasPython)("Python, if it is on the PATH", async () => {
    const rewrites = await rewritesOf(STYLES.filter(({ extension }) => extension === "py"));
    for (const [name, value] of CHARACTER_NAMES) rewrites.push({ source: `prompt = "\\N{${name}}"`, value });
    const program = [
      "import inspect, json, sys, textwrap",
      "def run(source):",
      "    scope = {'name': 'Ann', 'inspect': inspect, 'textwrap': textwrap}",
      "    exec(source, scope)",
      "    return scope['prompt']",
      "print(json.dumps([run(source) for source in json.load(sys.stdin.buffer)]))",
    ].join("\n");
    const input = JSON.stringify(rewrites.map(({ source }) => source));
    const { stdout, stderr } = spawnSync(PYTHON_PROGRAM, ["-X", "utf8", "-W", "ignore", "-c", program], {
      input,
      encoding: "utf8",
    });
    expect(stderr).toBe("");
    expect(JSON.parse(stdout)).toEqual(rewrites.map(({ value }) => value));
  });
});

async function rewritesOf(styles: Style[]): Promise<{ source: string; value: string }[]> {
  const selections = await Promise.all(
    styles.flatMap((style) => ["\n", "\r\n"].map((end) => select(style, "whole", end))),
  );
  return selections.flatMap((selected, seed) =>
    [selected.slot.text, ...fc.sample(textsFor(selected), { ...RUNS, seed })].map((text) => ({
      source: written(selected, text),
      value: filled(text, selected.slot),
    })),
  );
}

function writtenOrRefused(selected: Selected, text: string): string | undefined {
  try {
    return written(selected, text);
  } catch (error) {
    if (error instanceof Problem) return undefined;
    throw error;
  }
}
