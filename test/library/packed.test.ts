import { cpSync, mkdirSync, readdirSync } from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { runProgram } from "../../src/base/processes/run-program";
import { CLEAN_ENV, node } from "../support/cli";
import { makeFolder } from "../support/folder";
import { project, SUITE } from "../support/project";
import { rule } from "../support/sorting-task";

// The package as a user installs it: from its tarball, outside the checkout, with no registry.

const home = makeFolder({ "package.json": "{}" });
const env = Object.fromEntries(Object.entries(CLEAN_ENV).filter(([name]) => !/^npm_/i.test(name)));
async function run(program, words, cwd) {
  const command = [program, ...words.split(" ")];
  const { status, stderr } = await runProgram({ command, cwd, env, input: "", signal: new AbortController().signal });
  expect(status, stderr).toBe(0);
}
afterAll(home.remove);
beforeAll(async () => {
  // npm builds a folder that it packs, even with --ignore-scripts, and other tests are running that build.
  const source = home.path("source");
  mkdirSync(source);
  for (const name of ["dist", ".npmignore", "README.md", "LICENSE"])
    cpSync(name, path.join(source, name), { recursive: true });
  const { scripts, ...manifest } = (await import("../../package.json")).default;
  home.write("source/package.json", JSON.stringify(manifest));
  await run("npm", "pack --loglevel=error", source);
  const tarball = readdirSync(source).find((name) => name.endsWith(".tgz"));
  await run("npm", `install --offline --no-audit ./source/${tarball}`, home.root);
}, 120_000);

test("the packed command optimizes a prompt and applies it", async () => {
  const user = await project();
  await run(home.path("node_modules/.bin/burnish"), `optimize ${SUITE} --apply`, user.root);
  expect(user.read("sort.md")).toContain(rule("blue"));
});

test("the library evaluates, stops, resumes and applies, and lets its process end", async () => {
  const user = await project();
  home.write(
    "main.mjs",
    `import { apply, evaluate, optimize, resume } from "burnish";
    const suite = "${SUITE}";
    const stop = new AbortController();
    const before = await evaluate(suite);
    const stopped = await optimize(suite, { signal: stop.signal, onProgress: ({ usage }) => usage.calls > 5 && stop.abort() });
    const run = await resume(stopped);
    const files = await apply(run);
    const fault = await optimize(suite, { budget: 5 }).catch((error) => error.message);
    console.log(JSON.stringify([before.score, stopped.status, run.verdict, files, (await evaluate(suite)).score, fault]));`,
  );
  const ran = await node(home.path("main.mjs"), [], user.root);
  expect(ran.stderr).toBe("");
  expect(ran.json()).toEqual([
    1 / 3,
    "stopped",
    "better",
    [user.path("sort.md")],
    1,
    expect.stringContaining('"budget" must be'),
  ]);
});

test("the library previews a request, and calls no model", async () => {
  const user = await project({ model: { topP: 0.5 } });
  home.write(
    "preview.mjs",
    `import { preview } from "burnish"; console.log(JSON.stringify(await preview("${SUITE}", { case: 2, model: "other" })));`,
  );
  const shown = (await node(home.path("preview.mjs"), [], user.root)).json();
  expect(shown).toMatchObject({ api: "chat", request: { model: "other", top_p: 0.5 }, case: { number: 2 } });
  expect(user.endpoint.requests).toEqual([]);
});

test("its types tell a right call from a wrong one", async () => {
  home.write(
    "typed.mts",
    `import { optimize } from "burnish";
    export const gain: number | undefined = (await optimize("a", { budget: { usd: 1 } })).test?.after;
    await optimize("a", { budget: "huge" });`,
  );
  const flags = "--noEmit --strict --skipDefaultLibCheck --module nodenext --target es2022 typed.mts".split(" ");
  const { stdout } = await node("node_modules/typescript/bin/tsc", flags, home.root);
  expect(stdout.match(/^\S+ error/gm)).toEqual([expect.stringMatching(/^typed\.mts\(3,/)]);
});
