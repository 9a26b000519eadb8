import { mkdir, readdir, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { parseArgs } from "node:util";
import { createVSIX } from "@vscode/vsce";
import { version } from "../package.json";
import { INSTALL, manifestFor, prebuiltFor } from "../src/providers/local/runtime";
import { STORE_PAGE, writeStorePage } from "./store-page";
import { npmEnvironment } from "./vscode/install";
import { repoRoot } from "./vscode/paths";
import { run } from "./vscode/run";

/** `npm run release [-- TARGET…]`: packs each VSIX into release/. A platform's has the embedded model's runtime in it. */

const TARGETS = ["universal", "linux-x64", "linux-arm64", "darwin-arm64", "darwin-x64", "win32-x64", "win32-arm64"];
/** llama.cpp's source, which only a build needs, source maps and types: half of the size. */
const UNUSED = /(gitRelease\.bundle|\.[cm]?[jt]s\.map|\.d\.[cm]?ts)$/;
const dist = path.join(repoRoot, "dist");
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { repository: { type: "string" }, commit: { type: "string", default: "HEAD" } },
});

async function pack(target: string): Promise<void> {
  if (!TARGETS.includes(target)) throw new Error(`"${target}" is no target. Name any of: ${TARGETS.join(", ")}.`);
  const packagePath = path.join(repoRoot, "release", `burnish-${version}-${target}.vsix`);
  await mkdir(path.dirname(packagePath), { recursive: true });
  try {
    if (target !== "universal") {
      await writeFile(path.join(dist, "package.json"), manifestFor(prebuiltFor(target)));
      // Without --force, npm refuses a build for another platform than its own.
      const args = [...INSTALL, "--force", "--no-bin-links", "--no-package-lock", "--prefix", dist];
      await run("npm", args, { cwd: dist, env: npmEnvironment() });
      // .vscodeignore cannot take back what it has let in.
      const installed = path.join(dist, "node_modules");
      for (const file of await readdir(installed, { recursive: true }))
        if (UNUSED.test(file)) await rm(path.join(installed, file));
    }
    const platform = target === "universal" ? {} : { target };
    await createVSIX({
      cwd: repoRoot,
      packagePath,
      dependencies: false,
      allowMissingRepository: true,
      readmePath: STORE_PAGE,
      ...platform,
    });
  } finally {
    for (const name of ["package.json", "node_modules"])
      await rm(path.join(dist, name), { recursive: true, force: true });
  }
}

async function main(): Promise<void> {
  const { repository, commit } = values;
  if (repository) await writeStorePage({ repository, commit });
  else console.error("With no --repository, the extension's page has no pictures.");
  for (const target of positionals.length > 0 ? positionals : TARGETS) await pack(target);
}

main().catch((error: unknown) => {
  console.error(String(error));
  process.exitCode = 1;
});
