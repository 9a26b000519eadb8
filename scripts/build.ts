import { chmod, copyFile, mkdir, rm } from "node:fs/promises";
import path from "node:path";
import { type BuildOptions, build } from "esbuild";
import { GRAMMAR_FILES } from "../src/prompts/literals/grammars";

const root = path.resolve(__dirname, "..");
const dist = path.join(root, "dist");

const shared: BuildOptions = { absWorkingDir: root, bundle: true, minify: true, outdir: "dist", logLevel: "warning" };

const node: BuildOptions = {
  ...shared,
  platform: "node",
  target: "node20",
  // The ES builds of packages shake better, and jsonc-parser's other build cannot be bundled.
  mainFields: ["module", "main"],
  external: ["vscode", "node-llama-cpp"],
  loader: { ".md": "text" },
  keepNames: true,
};

async function main(): Promise<void> {
  await rm(dist, { recursive: true, force: true });
  await mkdir(path.join(dist, "grammars"), { recursive: true });
  const grammars = path.join(root, "node_modules/@vscode/tree-sitter-wasm/wasm");
  await Promise.all([
    build({ ...node, entryPoints: { cli: "src/cli/main.ts" }, banner: { js: "#!/usr/bin/env node" } }),
    ...GRAMMAR_FILES.map((file) => copyFile(path.join(grammars, file), path.join(dist, "grammars", file))),
  ]);
  await chmod(path.join(dist, "cli.js"), 0o755);
}

main().catch((error: unknown) => {
  console.error(error);
  process.exitCode = 1;
});
