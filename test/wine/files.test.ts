import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import { installWindows, onWindows, windowsNode } from "../../scripts/wine";
import { folderWith } from "../support/project";

const CLI = onWindows(path.resolve("dist/cli.js"));
const FILES = { "Prompts/Sort.md": "Old\r\ntext\r\n", "new.txt": "Très\nbien 🙂\n" };
const SET = [CLI, "set", "prompts/sort.md", "--from", "new.txt", "--json"];

beforeAll(installWindows);

test("a prompt that is named in the wrong case is written under its own name, with its CRLF", async () => {
  const user = folderWith(FILES);
  const { stdout, stderr } = await windowsNode(SET, user.root, []);
  expect(stdout, stderr).toContain("Prompts\\\\Sort.md");
  expect(user.all()).toEqual({ ...FILES, "Prompts/Sort.md": "Très\r\nbien 🙂\r\n" });
});

test("a prompt that another program has open is named, and no draft is left", async () => {
  const user = folderWith(FILES);
  const holding = `require("node:fs").openSync("Prompts/Sort.md", "r");
    process.exitCode = require("node:child_process").spawnSync(process.execPath, process.argv.slice(1), { stdio: "inherit" }).status;`;
  expect(await windowsNode(["-e", holding, ...SET], user.root, [])).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/Sort\.md.*Close any program that has it open.*Nothing was written/),
  });
  expect(user.all()).toEqual(FILES);
});
