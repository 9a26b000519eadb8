import { copyFile, mkdir, readFile, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { type BuildOptions, build, type Metafile, type Plugin } from "esbuild";
import ts from "typescript";
import { GRAMMAR_FILES } from "../src/prompts/literals/grammars";
import { noticesFor } from "./notices";
import { writeStorePage } from "./store-page";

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
  // BullMQ can also use the last two, in place of ioredis.
  external: ["vscode", "node-llama-cpp", "pg", "@valkey/valkey-glide"],
  loader: { ".md": "text", ".host.cjs": "text", ".host.py": "text", ".styles": "text" },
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

/** The host reads adapters for their settings, and opens no model. So the code that they load lazily stays out of it. */
const noProviders: Plugin = {
  name: "no-providers",
  setup(bundler) {
    bundler.onResolve({ filter: /^\./ }, ({ kind, importer }) =>
      kind === "dynamic-import" && path.basename(importer) === "adapter.ts" ? { external: true } : undefined,
    );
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

/**
 * A CommonJS package in a file of its own has only a default export, and Google's SDK loads this one with
 * `import()` and then reads a name. That import gets a module that has the name.
 */
const namedExports: Plugin = {
  name: "named-exports",
  setup(bundler) {
    bundler.onResolve({ filter: /^https-proxy-agent$/ }, ({ kind, path: name, resolveDir }) =>
      kind === "dynamic-import" ? { path: name, namespace: "named", pluginData: resolveDir } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: "named" }, ({ path: name, pluginData: resolveDir }) => ({
      contents: `export { HttpsProxyAgent } from "${name}";`,
      resolveDir,
    }));
  },
};

/** Bundled packages, and the engine's paths to its own files, expect what CommonJS gives a module. */
const COMMON_JS = `import { createRequire as __createRequire } from "node:module";
import { fileURLToPath as __fileURLToPath } from "node:url";
const require = __createRequire(import.meta.url), __filename = __fileURLToPath(import.meta.url),
  __dirname = __fileURLToPath(new URL(".", import.meta.url));`;

/** Node keeps compiled code on disk from version 22 on, but only for what is loaded after it has been asked to. */
const CLI = `#!/usr/bin/env node
require("node:module").enableCompileCache?.();
import("./engine/cli.mjs");
`;

/** The library's types all stand in its entry, so one file describes it. */
async function declarationsOf(entry: string): Promise<string> {
  const { outputText, diagnostics = [] } = ts.transpileDeclaration(await readFile(path.join(root, entry), "utf8"), {
    reportDiagnostics: true,
  });
  if (diagnostics.length > 0 || /^import /m.test(outputText))
    throw new Error(`${entry} must annotate all that it exports, with types of its own.`);
  return outputText;
}

/** A CommonJS package in a file of its own has only a default export. Tests of the source would not show that. */
function refuseLazyCommonJs({ inputs, outputs }: Metafile): void {
  const takenWhole = /proper-lockfile|tree-sitter-wasm/;
  for (const { entryPoint = "" } of Object.values(outputs))
    if (inputs[entryPoint]?.format === "cjs" && !takenWhole.test(entryPoint))
      throw new Error(`${entryPoint} is CommonJS. Import it at the top of a module, and load that with import().`);
}

async function main(): Promise<void> {
  await rm(dist, { recursive: true, force: true });
  await mkdir(path.join(dist, "engine", "grammars"), { recursive: true });
  const bundles = await Promise.all([
    // Each `import()` becomes a file of its own, so a start parses only the code that it runs.
    build({
      ...node,
      entryPoints: { cli: "src/cli/main.ts", worker: "src/worker/main.ts", library: "src/library/index.ts" },
      outdir: "dist/engine",
      format: "esm",
      splitting: true,
      outExtension: { ".js": ".mjs" },
      banner: { js: COMMON_JS },
      plugins: [namedExports],
    }),
    build({
      ...node,
      entryPoints: { host: "src/extension/host.ts", "prompt-index": "src/extension/prompt-index.ts" },
      plugins: [noProviders, pureModules, oneVscode],
    }),
    // Only `require` can see the `vscode` module, so the entry loads the other bundles with that.
    build({
      ...node,
      entryPoints: { extension: "src/extension/activate.ts" },
      external: ["vscode", "./host", "./prompt-index"],
      plugins: [pureModules, oneVscode],
      supported: { "dynamic-import": false },
    }),
    build({
      ...shared,
      entryPoints: { "webview/main": "webview/main.tsx" },
      target: "chrome130",
      minifyIdentifiers: true,
    }),
  ]);
  refuseLazyCommonJs(bundles[0].metafile);
  const grammars = path.join(root, "node_modules/@vscode/tree-sitter-wasm/wasm");
  await Promise.all(
    GRAMMAR_FILES.map((file) => copyFile(path.join(grammars, file), path.join(dist, "engine", "grammars", file))),
  );
  await writeFile(path.join(dist, "cli.js"), CLI, { mode: 0o755 });
  await writeFile(path.join(dist, "engine", "library.d.mts"), await declarationsOf("src/library/index.ts"));
  await writeStorePage();
  const inputs = bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  await writeFile(path.join(dist, "THIRD-PARTY-NOTICES.txt"), noticesFor(root, inputs));
}

main().catch((error: unknown) => {
  console.error(error);
  process.exitCode = 1;
});
