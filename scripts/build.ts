import { chmod, copyFile, mkdir, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { type BuildOptions, build, type Plugin } from "esbuild";
import { GRAMMAR_FILES } from "../src/prompts/literals/grammars";
import { noticesFor } from "./notices";

const root = path.resolve(__dirname, "..");
const dist = path.join(root, "dist");

const shared = {
  absWorkingDir: root,
  bundle: true,
  // Names stay for stack traces. `keepNames` would do that too, and slows finding prompts by a quarter.
  minifyWhitespace: true,
  minifySyntax: true,
  metafile: true,
  outdir: "dist",
  logLevel: "warning",
} satisfies BuildOptions;

const node = {
  ...shared,
  platform: "node",
  target: "node20",
  // The ES builds of packages shake better, and jsonc-parser's other build cannot be bundled.
  mainFields: ["module", "main"],
  external: ["vscode", "node-llama-cpp"],
  loader: { ".md": "text", ".host.cjs": "text", ".host.py": "text" },
} satisfies BuildOptions;

/**
 * The editor's bundles load on its main thread. They take a constant or a small function from modules that import
 * whole parsers, and esbuild leaves those out only if it is told that importing our own modules does nothing.
 */
const pureModules: Plugin = {
  name: "pure-modules",
  setup(bundler) {
    bundler.onResolve({ filter: /^\./ }, async ({ path: spelled, kind, resolveDir, pluginData }) => {
      if (pluginData === pureModules || resolveDir.includes("node_modules")) return undefined;
      return { ...(await bundler.resolve(spelled, { kind, resolveDir, pluginData: pureModules })), sideEffects: false };
    });
  },
};

/** esbuild copies an external module's exports for each file that imports it, which for `vscode` adds up to 10 ms. */
const oneVscode: Plugin = {
  name: "one-vscode",
  setup(bundler) {
    bundler.onResolve({ filter: /^vscode$/, namespace: "file" }, () => ({ path: "vscode", namespace: "shared" }));
    bundler.onLoad({ filter: /./, namespace: "shared" }, () => ({ contents: 'export * from "vscode";' }));
  },
};

/** The PDF reader is large and seldom needed, so it is a file of its own that no start has to parse. */
const pdfApart: Plugin = {
  name: "pdf-apart",
  setup(bundler) {
    bundler.onResolve({ filter: /^unpdf$/ }, () => ({ path: "./unpdf.mjs", external: true }));
  },
};

async function main(): Promise<void> {
  await rm(dist, { recursive: true, force: true });
  await mkdir(path.join(dist, "grammars"), { recursive: true });
  const bundles = await Promise.all([
    build({ ...node, entryPoints: { unpdf: "unpdf" }, format: "esm", outExtension: { ".js": ".mjs" }, minify: true }),
    build({
      ...node,
      plugins: [pdfApart],
      entryPoints: { cli: "src/cli/main.ts" },
      banner: { js: "#!/usr/bin/env node" },
    }),
    build({ ...node, plugins: [pdfApart], entryPoints: { worker: "src/worker/main.ts" } }),
    build({
      ...node,
      entryPoints: { host: "src/extension/host.ts", lookout: "src/extension/lookout.ts" },
      plugins: [pureModules, oneVscode],
    }),
    // Only `require` can see the `vscode` module, so the entry loads the other bundles with that.
    build({
      ...node,
      entryPoints: { extension: "src/extension/activate.ts" },
      external: ["vscode", "./host", "./lookout"],
      plugins: [pureModules, oneVscode],
      supported: { "dynamic-import": false },
    }),
    build({ ...shared, entryPoints: { "webview/main": "webview/main.tsx" }, target: "chrome130" }),
  ]);
  const grammars = path.join(root, "node_modules/@vscode/tree-sitter-wasm/wasm");
  await Promise.all(
    GRAMMAR_FILES.map((file) => copyFile(path.join(grammars, file), path.join(dist, "grammars", file))),
  );
  await chmod(path.join(dist, "cli.js"), 0o755);
  const inputs = bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  await writeFile(path.join(dist, "THIRD-PARTY-NOTICES.txt"), noticesFor(root, inputs));
}

main().catch((error: unknown) => {
  console.error(error);
  process.exitCode = 1;
});
