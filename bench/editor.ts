import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { build } from "esbuild";
import * as z from "zod";
import { openEditor } from "../scripts/vscode/editor";
import { runInExtensionHost } from "../scripts/vscode/extension-host";

/** What Burnish costs the editor: its size, its activation, and how long it ever holds up the extension host. */

const CASES = 10_000;
const WINDOWS = 5;
const START_UP_MS = 5000;
const root = path.resolve(__dirname, "..");
const vsix = path.join(root, "burnish.vsix");
const blocksSchema = z.record(z.string(), z.object({ ms: z.number(), cpuMs: z.number() }));

/**
 * The activation time as VS Code's own "Show Running Extensions" gives it, in a new window each time. That figure also holds the loading
 * of any extension that is activated by the same event.
 */
async function activations(workspace: string): Promise<number[]> {
  const times: number[] = [];
  for (let window = 0; window < WINDOWS; window++) {
    const editor = await openEditor({ workspace, vsix });
    try {
      await editor.page.waitForTimeout(START_UP_MS);
      // The list draws only the rows in view, and the quickest extension is last.
      await editor.page.setViewportSize({ width: 1200, height: 3000 });
      times.push(await editor.activationMs("Burnish"));
    } finally {
      await editor.close();
    }
  }
  return times;
}

/** Against a mock that answers at once, so the host relays calls as fast as the worker can make them. */
async function blocks(workspace: string): Promise<z.infer<typeof blocksSchema>> {
  const mock = spawn(process.execPath, ["--import", "tsx", "test/support/serve.ts", workspace, String(CASES)], {
    cwd: root,
  });
  try {
    const baseUrl = String((await once(mock.stdout, "data"))[0]).trim();
    const suite = { prompt: "sort.md", data: "cases.jsonl", model: "mock", budget: "heavy" };
    // A file named as a suite would make the extension load its host bundle before the probe can time that.
    writeFileSync(path.join(workspace, "suite.txt"), JSON.stringify(suite));
    mkdirSync(path.join(workspace, ".vscode"));
    const settings = { "burnish.confirmBeforeRun": false, "burnish.baseUrl": baseUrl };
    writeFileSync(path.join(workspace, ".vscode", "settings.json"), JSON.stringify(settings));

    const testsPath = path.join(root, ".cache", "host-probe.js");
    await build({
      entryPoints: [path.join(__dirname, "host-probe.ts")],
      outfile: testsPath,
      bundle: true,
      platform: "node",
      external: ["vscode"],
    });
    await runInExtensionHost({ extensionPath: root, testsPath, workspace });
    return blocksSchema.parse(JSON.parse(readFileSync(path.join(workspace, "blocks.json"), "utf8")));
  } finally {
    mock.kill();
  }
}

async function main(): Promise<void> {
  const workspace = mkdtempSync(path.join(tmpdir(), "burnish-bench-"));
  try {
    const activation = await activations(workspace);
    const held = await blocks(workspace);
    console.log(`VSIX: ${(statSync(vsix).size / 1e6).toFixed(2)} MB`);
    console.log(`Activation in ${WINDOWS} new windows: ${activation.join(", ")} ms`);
    console.log(`Longest block of the host's event loop, with ${CASES} cases on a mock endpoint:`);
    for (const [during, { ms, cpuMs }] of Object.entries(held))
      console.log(`  ${during}: ${ms.toFixed(0)} ms by the clock, ${cpuMs.toFixed(0)} ms of processor time`);
  } finally {
    rmSync(workspace, { recursive: true, force: true });
  }
}

main().catch((error: unknown) => {
  console.error(error);
  process.exitCode = 1;
});
