import { execFileSync } from "node:child_process";
import { copyFile, mkdir, mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { build } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { GRAMMAR_FILES } from "../../../src/prompts/literals/grammars";
import { visitStrings } from "../../../src/prompts/literals/syntaxes";

test("a file's strings are listed once each, and can be written after the tree is freed", async () => {
  const source = 'A = dedent("a" "b").strip()\nask(system="c" + d("e"))\n';
  const strings = await visitStrings("a.py", source, (found) =>
    found.map(({ node, slot }) => ({ type: node.type, slot })),
  );
  expect(strings?.map(({ type, slot }) => [type, slot.text])).toEqual([
    ["call", "ab"],
    ["binary_operator", 'c{d("e")}'],
    ["string", "e"],
  ]);
  expect(strings?.[2]?.slot.spell('"')).toBe('"\\""');
});

test("a bundle finds the grammars beside it, with no node_modules", async () => {
  const folder = await mkdtemp(path.join(tmpdir(), "burnish-"));
  onTestFinished(() => rm(folder, { recursive: true }));
  await mkdir(path.join(folder, "grammars"));
  for (const file of GRAMMAR_FILES) {
    await copyFile(path.join("node_modules/@vscode/tree-sitter-wasm/wasm", file), path.join(folder, "grammars", file));
  }
  const contents = `
    import { locateSelection } from "./src/prompts/selection";
    const files = { "a.py": 'p = "a"', "a.rb": 'p = "b"', "a.toml": 'p = "c"', "a.yml": "p: d", "a.json": '{"p":"e"}' };
    const read = ([file, source]) => locateSelection(file, source, { after: source.match(/.*[=:]/)[0] });
    Promise.all(Object.entries(files).map(read)).then((slots) => console.log(slots.map((slot) => slot.text).join("")));`;
  const outfile = path.join(folder, "main.js");
  await build({
    stdin: { contents, resolveDir: process.cwd() },
    outfile,
    bundle: true,
    minify: true,
    platform: "node",
    format: "cjs",
    mainFields: ["module", "main"],
  });
  expect(execFileSync(process.execPath, [outfile], { cwd: folder, encoding: "utf8" }).trim()).toBe("abcde");
});
