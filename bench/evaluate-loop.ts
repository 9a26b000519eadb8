import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { openEditor } from "../scripts/vscode/editor";
import { inScratch, repeated, runBenchmark, spread } from "./measure";
import { shown, timed } from "./waits";

/** How long an evaluation that the cache answers takes, from the click to its result, in real VS Code on a mock. */

const CASES = 200;
const root = path.resolve(__dirname, "..");

runBenchmark(() =>
  inScratch(async (workspace) => {
    const mock = spawn(process.execPath, ["--import", "tsx", "test/support/serve.ts", workspace, String(CASES)], {
      cwd: root,
    });
    const baseUrl = String((await once(mock.stdout, "data"))[0]).trim();
    writeFileSync(path.join(workspace, "sort.burnish.yaml"), "prompt: sort.md\ndata: cases.jsonl\nmodel: mock\n");
    const settings = { "burnish.confirmBeforeRun": false, "burnish.baseUrl": baseUrl };
    const editor = await openEditor({ workspace, vsix: path.join(root, "burnish.vsix"), settings }).catch(
      (error: unknown) => {
        mock.kill();
        throw error;
      },
    );
    try {
      const file = path.join(workspace, "sort.md");
      const first = readFileSync(file, "utf8");
      const versions: [text: string, score: string][] = [
        [first, "34%"],
        [`Mind the green bin. ${first}`, "67%"],
      ];
      const result = (score: string) => editor.webview().locator(".verdict", { hasText: `scores ${score}` });
      await editor.openFile("sort.burnish.yaml");
      await editor.runCommand("Burnish: Evaluate Prompt");
      await shown(result("34%"));

      let turn = 0;
      const again = async (): Promise<number> => {
        const [text = "", score = ""] = versions[++turn % versions.length] ?? [];
        writeFileSync(file, text);
        const button = editor.webview().locator("vscode-button", { hasText: "Evaluate Again" });
        await button.hover();
        await sleep(2000);
        return timed(async () => {
          await button.click({ force: true });
          await shown(result(score));
        });
      };
      await again();
      console.log(
        `An evaluation of ${CASES} cached cases, from the click to its result: ${spread(await repeated(7, again), 0)} ms`,
      );
    } finally {
      mock.kill();
      await editor.close();
    }
  }),
);
