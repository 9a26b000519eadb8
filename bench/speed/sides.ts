import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import * as z from "zod";
import { installCodeServer } from "../../scripts/vscode/install";
import { repoRoot } from "../../scripts/vscode/paths";
import { run } from "../../scripts/vscode/run";

export interface Trial {
  /** It holds `prompt.txt` and `cases.jsonl`. */
  folder: string;
  url: string;
  width: number;
  rows: readonly { parcel: string; expected: string }[];
}

export interface Side {
  /** Writes its own files, and gives Node's arguments. */
  prepare(trial: Trial): string[];
  /** How many cases passed, by what it printed. */
  passed(stdout: string): number;
}

const PEER = path.join(repoRoot, ".cache", "promptfoo");
const BIN = path.join(PEER, "node_modules", ".bin", "promptfoo");

/** promptfoo needs Node 24, so every side runs on the one that VS Code's server brings. */
export async function installPeer(): Promise<string> {
  const { node } = await installCodeServer();
  if (existsSync(BIN)) return node;
  console.error(`Installing promptfoo into ${PEER}. This happens once.`);
  mkdirSync(PEER, { recursive: true });
  writeFileSync(path.join(PEER, "package.json"), "{}");
  await run("npm", ["install", "--no-audit", "--no-fund", "promptfoo@0.126.0"], { cwd: PEER });
  return node;
}

export const SIDES: Record<string, Side> = {
  bare: {
    prepare: ({ url, width }) => [path.join(__dirname, "bare-loop.mjs"), url, String(width)],
    passed: Number,
  },
  burnish: {
    prepare({ folder, url, width }) {
      const model = { name: "mock", baseUrl: url };
      const suite = { prompt: "prompt.txt", data: "cases.jsonl", model, concurrency: width };
      writeFileSync(path.join(folder, "sort.burnish.yaml"), JSON.stringify(suite));
      return [path.join(repoRoot, "dist", "cli.js"), "eval", "sort.burnish.yaml", "--json"];
    },
    passed: (stdout) =>
      z
        .object({ cases: z.array(z.object({ pass: z.boolean() })) })
        .parse(JSON.parse(stdout))
        .cases.filter(({ pass }) => pass).length,
  },
  promptfoo: {
    prepare({ folder, url, width, rows }) {
      const config = {
        prompts: ["file://prompt.txt"],
        providers: [{ id: "openai:chat:mock", config: { apiBaseUrl: url, apiKey: "none" } }],
        tests: "file://tests.jsonl",
      };
      const tests = rows.map(({ parcel, expected }) => ({
        vars: { parcel },
        assert: [{ type: "equals", value: expected }],
      }));
      writeFileSync(path.join(folder, "tests.jsonl"), tests.map((test) => JSON.stringify(test)).join("\n"));
      writeFileSync(path.join(folder, "promptfooconfig.json"), JSON.stringify(config));
      return [BIN, "eval", "-c", "promptfooconfig.json", "-j", String(width), "--no-cache", "--no-table"];
    },
    passed: (stdout) => Number(/([\d,]+) passed/.exec(stdout)?.[1]?.replaceAll(",", "")),
  },
};

export const QUIET_PEER = {
  PROMPTFOO_DISABLE_TELEMETRY: "1",
  PROMPTFOO_DISABLE_UPDATE: "1",
  PROMPTFOO_DISABLE_SHARING: "1",
  PROMPTFOO_CONFIG_DIR: "promptfoo-home",
  NO_COLOR: "1",
};
