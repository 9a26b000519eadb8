import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import manifest from "../../../package.json";
import { ensureFiles } from "../../../src/providers/local/files";
import { findNpm } from "../../../src/providers/local/npm";
import { findRuntime, RUNTIME_VERSION } from "../../../src/providers/local/runtime";
import { HUB_MODEL } from "./mock-hub";
import { newUser, temporaryFolder, type User } from "./user";

const WORKING_NPM = `
  const fs = require("node:fs");
  fs.writeFileSync("arguments.json", JSON.stringify(process.argv.slice(2)));
  fs.mkdirSync("node_modules/node-llama-cpp/dist", { recursive: true });
  fs.writeFileSync("node_modules/node-llama-cpp/dist/index.js", "");`;

function write(file: string, text = ""): string {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text, { mode: 0o755 });
  return file;
}

async function userWithNpm(script: string): Promise<User> {
  const user = await newUser();
  user.env.PATH = dirname(write(join(temporaryFolder(), "npm"), `#!${process.execPath}\n${script}`));
  return user;
}

/** As the installed extension does it, with no runtime beside it. */
const ensure = (user: Parameters<typeof ensureFiles>[1]) =>
  ensureFiles({ hub: HUB_MODEL }, user, join(temporaryFolder(), "worker.js"));

test("the version that users get is the one that is tested", () => {
  expect(manifest.devDependencies["node-llama-cpp"]).toBe(RUNTIME_VERSION);
});

describe.skipIf(process.platform === "win32")("with a script as npm", () => {
  test("one question covers runtime and model, and only one build is installed, once", async () => {
    const user = await userWithNpm(WORKING_NPM);
    const files = await ensure(user);
    const folder = join(user.home, "runtime", RUNTIME_VERSION);
    const read = (name: string) => JSON.parse(readFileSync(join(folder, name), "utf8"));
    expect(files.runtime).toBe(join(folder, "node_modules", "node-llama-cpp", "dist", "index.js"));
    expect(read("arguments.json")).toEqual(expect.arrayContaining(["install", "--omit=optional", "--ignore-scripts"]));
    expect(Object.entries(read("package.json").dependencies)).toEqual([
      ["node-llama-cpp", RUNTIME_VERSION],
      [expect.stringMatching(/^@node-llama-cpp\/(linux|mac)-(x64|arm64)(-metal)?$/), RUNTIME_VERSION],
    ]);
    expect(await ensure(user)).toEqual(files);
    expect(user.allowDownload.mock.calls).toMatchObject([
      [[{ what: `node-llama-cpp ${RUNTIME_VERSION}`, folder }, { what: HUB_MODEL }]],
    ]);
  });

  test("a file of the user's own still needs consent for the runtime", async () => {
    const user = await userWithNpm(WORKING_NPM);
    const path = write(join(user.home, "own.gguf"), "GGUF");
    const ensured = ensureFiles({ path }, { ...user, allowDownload: undefined }, join(user.home, "cli.js"));
    await expect(ensured).rejects.toThrow(/node-llama-cpp.*--yes to agree\. Or use an endpoint/);
    expect(existsSync(join(user.home, "runtime"))).toBe(false);
  });

  test("a failed installation quotes npm and leaves nothing", async () => {
    const user = await userWithNpm(`${WORKING_NPM} console.error("npm error network"); process.exit(1);`);
    await expect(ensure(user)).rejects.toThrow(/could not install.*npm error network.*run again/s);
    expect(readdirSync(join(user.home, "runtime"))).toEqual([]);
  });

  test("cancelling ends npm and leaves nothing", async () => {
    const user = await userWithNpm("setTimeout(() => {}, 100_000);");
    const cancel = new AbortController();
    user.onDownload.mockImplementation(() => void setTimeout(() => cancel.abort(), 200));
    await expect(ensure({ ...user, signal: cancel.signal })).rejects.toMatchObject({ name: "AbortError" });
    expect(readdirSync(join(user.home, "runtime"))).toEqual([]);
  });
});

test("without npm, the user is told so and asked nothing", async () => {
  const user = await newUser();
  await expect(ensure(user)).rejects.toThrow(/no npm on PATH.*Install Node\.js/);
  expect(user.allowDownload).not.toHaveBeenCalled();
});

test("on Windows, node runs the script behind npm.cmd", () => {
  const folder = temporaryFolder();
  write(join(folder, "npm"));
  write(join(folder, "npm.cmd"));
  const command = [write(join(folder, "node.exe")), write(join(folder, "node_modules", "npm", "bin", "npm-cli.js"))];
  expect(findNpm({ Path: folder }, "win32")).toEqual(command);
});

test.each([
  [RUNTIME_VERSION, true],
  ["3.100.0", true],
  ["3.9.0", false],
  ["4.0.0", false],
])("version %s beside Burnish is used: %s", (version, used) => {
  const project = temporaryFolder();
  const folder = join(project, "node_modules", "node-llama-cpp");
  write(join(folder, "package.json"), JSON.stringify({ version, main: "dist/index.js" }));
  const entry = write(join(folder, "dist", "index.js"));
  expect(findRuntime(join(project, "cli.js"), { BURNISH_HOME: project })).toBe(used ? entry : undefined);
});
