import path from "node:path";
import { describe, expect, test } from "vitest";
import { projectFiles } from "../../../src/base/files/project-files";
import { projectOnDisk } from "../../../src/prompts/source-code/project-view";
import { dedent, str } from "../../../src/prompts/source-code/python-builtins";
import { resolveImport } from "../../../src/prompts/source-code/resolve-import";
import { packageVersion } from "../../../src/prompts/source-code/versions";
import { folderWith } from "../../support/project";

/** What an import resolves to in a repository of some empty files and some settings. */
function resolved(importer, specifier, files, settings = {}) {
  const empty = Object.fromEntries([".git/HEAD", importer, ...files].map((file) => [file, ""]));
  const folder = folderWith({ ...empty, ...settings });
  const project = projectOnDisk(folder.path(importer), { files: [...projectFiles(folder.root, () => true)] });
  const file = resolveImport(project, folder.path(importer), specifier);
  return file && path.relative(folder.root, file).replaceAll(path.sep, "/");
}

describe("an import of Python resolves to", () => {
  test.each([
    ["a package before a file", "a.py", "beds", ["beds/__init__.py", "beds.py"]],
    ["a module further up before a folder with no __init__.py", "app/a.py", "beds", ["beds.py", "app/beds/size.py"]],
    ["a module beside a script that stands in a package", "app/a.py", "beds", ["app/beds.py", "app/__init__.py"]],
    ["the project's own package of a library's name", "app/a.py", "agents", ["agents/__init__.py"]],
    ["a module of another package of the repository", "app/a.py", "garden.beds", ["libs/core/garden/beds.py"]],
  ])("%s", (_, importer, specifier, files) => {
    expect(resolved(importer, specifier, files)).toBe(files[0]);
  });

  test("a folder with no __init__.py, where there is nothing else", () => {
    expect(resolved("a.py", "beds", ["beds/size.py"])).toBe("beds");
  });

  test("the library, where the file of the same name is inside a package", () => {
    expect(resolved("app/a.py", "typing", ["app/__init__.py", "app/typing.py"])).toBeUndefined();
  });
});

describe("an import of JavaScript or TypeScript resolves to", () => {
  const paths = (aliases) => JSON.stringify({ compilerOptions: { paths: aliases } });

  test.each([
    ["the source before its compiled file, from TypeScript", "a.ts", "./b.js", ["b.ts", "b.js"], {}],
    ["the file that it names, from JavaScript", "a.js", "./b.js", ["b.js", "b.ts"], {}],
    ["a file before a folder's index", "a.ts", "./b", ["b.js", "b/index.ts"], {}],
    ["a folder's index.mjs", "a.mjs", "./b", ["b/index.mjs"], {}],
    ["a text file", "a.ts", "./b.md?raw", ["b.md"], {}],
    [
      "an alias of a tsconfig that is extended",
      "a.ts",
      "@/b",
      ["lib/b.ts"],
      { "tsconfig.json": '{ "extends": "./config/paths" }', "config/paths.json": paths({ "@/*": ["../lib/*"] }) },
    ],
    ["an alias with a suffix", "a.ts", "#b/all", ["lib/b.ts"], { "tsconfig.json": paths({ "#*/all": ["lib/*"] }) }],
    [
      "a package of the same repository",
      "app/a.ts",
      "@garden/core/b",
      ["core/src/b.ts"],
      { "core/package.json": '{ "name": "@garden/core" }' },
    ],
  ])("%s", (_, importer, specifier, files, settings) => {
    expect(resolved(importer, specifier, files, settings)).toBe(files[0]);
  });

  test("nothing, where a tsconfig extends itself", () => {
    expect(resolved("a.ts", "b", [], { "tsconfig.json": '{ "extends": "./tsconfig.json" }' })).toBeUndefined();
  });
});

test.each(["^4.3.0", "workspace:^4.3.0", "npm:ai@4.3.1"])("the range %s allows version 4.3 at least", (ai) => {
  const folder = folderWith({ "package.json": JSON.stringify({ dependencies: { ai } }) });
  expect(packageVersion(folder.path("a.ts"), "ai")).toEqual([4, 3]);
});

// The expected texts are those of Python 3.11.
test.each([
  ["  a\n   \n  b", "a\n\nb"],
  ["  a\n\tb", "  a\n\tb"],
  ["\t a\n\t\tb", " a\n\tb"],
  ["  a\n  \u00a0\n b", " a\n \u00a0\nb"],
  ["  a\u2028b\n  c", "a\u2028b\nc"],
  ["  a\r\n\r\n  b", "  a\r\n\r\n  b"],
])("dedent makes of %j what Python does", (text, expected) => {
  expect(dedent(text)).toBe(expected);
});

test("str quotes the texts inside a list as Python does", () => {
  expect(str(["it's", "a\\b"])).toBe(String.raw`["it's", 'a\\b']`);
});
