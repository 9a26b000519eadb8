import path from "node:path";
import { build } from "esbuild";
import { describe, expect, test } from "vitest";
import { testConnection } from "../../src/providers/models/connection";
import { openModel } from "../../src/providers/models/model";
import { ADAPTERS } from "../../src/providers/registry";
import { resolveModel } from "../../src/providers/settings/resolve";
import { modelSchema } from "../../src/providers/settings/schema";
import { failure } from "../support/endpoint";
import { endpointThat, folderWith } from "../support/project";

function resolved(model, evaluator?) {
  const roles = { task: model && modelSchema.parse(model) };
  const config = { roles, profiles: {}, evaluator, folder: "/suite", at: () => undefined };
  return resolveModel("task", config, { trusted: true }, { env: {} });
}

async function digestsOf(model, evaluator?) {
  // A model that workers call is not opened, so it needs no key, program or download.
  const options = { providers: new Map(), remote: () => ({}) };
  const { identity, address, queue } = await openModel(resolved(model, evaluator), options);
  return [identity, address, queue];
}

// A change to one of these values empties every user's cache.
describe("a model's identity, address and queue stay the same", () => {
  test.each([
    [
      "gpt-4o-mini",
      ["f7c231efacd2ef05fa50c2129e752a44", "7085a41ada2c6aa82434bbbb34e1c4e8", "3c6271c8c9ac42f5c28925dfc8287cca"],
    ],
    [
      { name: "ollama:qwen3:4b", maxTokens: 64, topP: 0.9, headers: { "X-Team": "search" }, stream: false },
      ["9e0bb2d6baef570c6ca1184d886cfdea", "ccf8a955588054a1af1c9aeb5f68cb02", "d3bf4c80d737e04e0832f2b31c7e82cf"],
    ],
    [
      { name: "mini", baseUrl: "https://gateway.example", apiVersion: "2024-10-21" },
      ["899b3860c53d7934e6a9d9f94a7d0b15", "e6c0b3e3f9ecd16301783fe500de0283", "306b4fdd3a0a7161516d594a25fec328"],
    ],
    [
      "local",
      ["bc8d1c53746aa24cce9dabc2b3c156fd", "588f6850a991f3d4d076bd1d93bd4a84", "217ad5cb8e99807a5afc0fefe3b3b701"],
    ],
    [
      { command: "llm --plain", stdin: "json" },
      ["74029aff87acc03d212256d774a4e4da", "b0a8a8bf05700efdb1ea583e8957716b", "e19f34e15455f6b49cc819bcd11e2608"],
    ],
    [
      "claude:opus",
      ["81699b69418dc309955911653df519ae", "9182ced8eb5dbfae667c3169c8848cb3", "9f3ece77ff769af2ef1ac6b448b85b90"],
    ],
    [
      "vscode:copilot/gpt-4o",
      ["a8db5296838714ba87a0d86a65e9184b", "4f288c4bde62bff1261b918f28040a1c", "0a1aab946796353c092b0f3573bf338b"],
    ],
  ])("for %j", async (model, digests) => {
    expect(await digestsOf(model)).toEqual(digests);
  });

  test("for a GGUF file, wherever the file is", async () => {
    const folder = folderWith({ "m.gguf": "GGUF1234" });
    const [identity, , queue] = await digestsOf({ path: folder.path("m.gguf") });
    expect([identity, queue]).toEqual(["befdb1dcc9ae0b1ec0b142ec9db04acf", "d1b8234b7e2c34c0150e5684bdc273a8"]);
  });

  test("for an evaluator, which has no identity and so is never cached", async () => {
    expect(await digestsOf(undefined, { scorer: { url: "https://scores.example" }, seconds: 30 })).toEqual([
      undefined,
      "980036f6a3125f45034824e9a312be9a",
      "9e535497a5d1db3748b62a6a1ab208d6",
    ]);
  });
});

test("no two adapters have the same id", () => {
  expect(new Set(ADAPTERS.map(({ id }) => id)).size).toBe(ADAPTERS.length);
});

test("importing the registry loads only the packages that the schema needs", async () => {
  const { metafile } = await build({
    entryPoints: [path.resolve(__dirname, "../../src/providers/registry.ts")],
    bundle: true,
    platform: "node",
    packages: "external",
    write: false,
    metafile: true,
  });
  const loaded = new Set(Object.values(metafile.outputs).map(({ entryPoint }) => entryPoint));
  for (const file of loaded)
    for (const { path: imported, kind } of metafile.inputs[file]?.imports ?? [])
      if (kind === "import-statement") loaded.add(imported);
  const packages = [...loaded].filter((name) => !(name in metafile.inputs) && /^(?!node:|\.)/.test(name));
  expect(packages.sort()).toEqual(["fastest-levenshtein", "zod"]);
});

test.each([
  ["Could not finish the message because max_tokens or model output limit was reached.", true],
  ["The messages are malformed.", false],
])("a test of the connection that ends in %j has ok: %s", async (message, ok) => {
  const { url } = await endpointThat(() => failure(400, { message }));
  const context = { env: {}, fetch, signal: new AbortController().signal };
  expect(await testConnection(resolved({ name: "m", baseUrl: url }), context)).toMatchObject({ ok });
});
