import path from "node:path";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { runInExtensionHost } from "../../scripts/vscode/extension-host";
import { folderWith } from "../support/project";
import { jsonLines, PROMPT, parcels } from "../support/sorting-task";

test("the suite inside the extension host passes", { timeout: 600_000 }, async () => {
  // VS Code gives the `vscode` module only to code inside the extension's folder.
  const testsPath = path.resolve(".cache", "host-suite.js");
  await build({
    entryPoints: ["test/editor/host/suite.ts"],
    outfile: testsPath,
    bundle: true,
    platform: "node",
    mainFields: ["module", "main"],
    external: ["vscode"],
  });
  const { root } = folderWith({
    "sort.md": PROMPT,
    "cases.jsonl": jsonLines(parcels(90)),
    "sort.burnish.yaml": "prompt: sort.md\ndata: cases.jsonl\nbudget: medium\n",
  });
  await expect(
    runInExtensionHost({ extensionPath: path.resolve("."), testsPath, workspace: root }),
  ).resolves.toBeUndefined();
});
