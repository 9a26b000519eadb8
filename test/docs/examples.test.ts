import glob from "fast-glob";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { createProgram } from "../../src/cli/program";
import { suiteSchema } from "../../src/suite/schema";
import { codeBlocks, PAGES, ROOT, read } from "./pages";

const blocksIn = (language) => PAGES.flatMap((page) => codeBlocks(read(page), language).map((text) => [page, text]));

/** The contributing pages show keys that their recipes have yet to add. */
const suites = blocksIn("yaml").filter(([page]) => !page.startsWith("docs/contributing/"));

test.each(suites)("a suite in %s passes the schema", (_, text) => {
  // A block that shows only a few keys is checked as part of the smallest suite.
  expect(suiteSchema.safeParse({ prompt: "prompt.md", ...parse(text) }).error?.issues, text).toBeUndefined();
});

test("every command that the manual shows exists, with its flags", () => {
  const program = createProgram();
  const shown = PAGES.filter((page) => !page.startsWith("docs/contributing/")).flatMap((page) =>
    [...read(page).matchAll(/(?:^|`|npx )burnish ([a-z-]+)([^`\n]*)/gm)].map(([, name, rest]) => ({
      page,
      name,
      rest,
    })),
  );
  expect(shown.length).toBeGreaterThan(program.commands.length);
  const unknown = shown.flatMap(({ page, name, rest }) => {
    const command = name.startsWith("--") ? program : program.commands.find((each) => each.name() === name);
    if (!command) return `${page}: burnish ${name}`;
    const known = [...program.options, ...command.options].map(({ long }) => long);
    const flags = rest.match(/--[a-z-]+/g) ?? [];
    return flags.filter((flag) => !known.includes(flag)).map((flag) => `${page}: burnish ${name} ${flag}`);
  });
  expect(unknown).toEqual([]);
});

test("every message that Troubleshooting quotes is in the source", () => {
  const source = glob.sync("src/**/*.ts", { cwd: ROOT }).map(read).join("\n");
  // An ellipsis stands for a part of the message that varies.
  const fragments = [...read("docs/troubleshooting.md").matchAll(/^> (.+)$/gm)].flatMap(([, line]) =>
    line.split(" … "),
  );
  expect(fragments.length).toBeGreaterThan(0);
  expect(fragments.filter((fragment) => !source.includes(fragment))).toEqual([]);
});
