import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { installWindows, LINUX_PROGRAMS, onWindows, WINDOWS_PROGRAMS, windowsNode } from "../../scripts/wine";
import { burnish } from "../support/cli";
import { folderWith } from "../support/project";
import { filesOf, SUITES } from "./suites";

const CLI = onWindows(path.resolve("dist/cli.js"));
const EVALUATE = "eval shout.burnish.yaml --json --no-cache";
const PYTHON = onWindows(path.join(WINDOWS_PROGRAMS, "python.exe"));

/** Batch files that hand their arguments on twice, as pyenv-win's do. */
const SHIMS = {
  "my shims/python": "#!/bin/sh\n",
  "my shims/python.bat": '@echo off\r\ncall "%~dp0launch.bat" %*\r\n',
  "my shims/launch.bat": `@echo off\r\n"${PYTHON}" %*\r\n`,
};

beforeAll(installWindows);

function projectOf(given) {
  const files = Object.entries(filesOf(given)).map(([name, text]) => [`mon café/${name}`, text]);
  const folder = folderWith({ ...Object.fromEntries(files), ...SHIMS });
  return { root: folder.path("mon café"), shims: folder.path("my shims") };
}

/** What a run gave. Only the spelling of the project's folder, in a traceback, may differ between systems. */
function outcomeOf({ code, stdout, stderr }, folder) {
  expect(stdout, stderr).not.toBe("");
  const unplaced = (_, value) => (typeof value === "string" ? value.replaceAll(folder, "") : value);
  const { status, cause, score, errors, cases } = JSON.parse(stdout, unplaced);
  return { code, status, cause, score, errors, cases: cases.map(({ trace, ...result }) => result) };
}

async function evaluateOnWindows({ root }, folders) {
  return outcomeOf(await windowsNode([CLI, ...EVALUATE.split(" ")], root, folders), `${onWindows(root)}\\`);
}

describe.each(["a program", "a batch file"])("where python is %s", (kind) => {
  test.each(Object.entries(SUITES))("%s gives the scores and errors that it gives on Linux", async (_, given) => {
    const user = projectOf(given);
    const linux = outcomeOf(await burnish(user, EVALUATE, { PATH: LINUX_PROGRAMS }), `${user.root}/`);
    expect(linux.cases.map(({ score }) => score)).toEqual(given.scores);
    expect(await evaluateOnWindows(user, [kind === "a program" ? WINDOWS_PROGRAMS : user.shims])).toEqual(linux);
  });
});

test.each([
  ["a command model", 'Check the model\'s "command"'],
  ["a program that reads its prompt and calls the model", "The program cannot start"],
])("with no Python, %s stops the run and says so", async (name, advice) => {
  expect(await evaluateOnWindows(projectOf(SUITES[name]), [])).toMatchObject({
    status: "stopped",
    cause: expect.stringContaining(advice),
  });
});

test("with no Python, a check stops the run, and a python.bat in the project is not run in its place", async () => {
  const user = projectOf({
    suite: { model: { command: "echo red" }, checks: [{ type: "python", value: "True" }] },
    files: { "python.bat": `@"${PYTHON}" %*\r\n` },
  });
  expect((await evaluateOnWindows(user, [])).cause).toContain("Python was not found");
});
