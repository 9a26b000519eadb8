import { spawnSync } from "node:child_process";
import path from "node:path";
import { inTerminal } from "../src/cli/shell";
import { tell } from "../src/cli/terminal";
import { providerContextOf } from "../src/engine/execution/shell";
import { defaultsIn, variablesFor } from "../src/library/environment";
import { DEFAULT_LOCAL_MODEL, NoLocalModel, openLocalModel } from "../src/providers/local";

/** `npm start`: optimizes the bundled example on the best model that can be had. */

const root = path.resolve(__dirname, "..");
const example = path.join(root, "examples", "triage");
const flags = process.argv.slice(2);

/** Offers the download if one is needed. Says why there is no model, if there is none. */
async function whyNoModel(): Promise<string | undefined> {
  if (defaultsIn(await variablesFor(example)).model) return undefined;
  try {
    const agreed = flags.includes("--yes") || flags.includes("-y");
    await (
      await inTerminal(example, agreed, (shell) =>
        openLocalModel({ hub: DEFAULT_LOCAL_MODEL }, providerContextOf(shell)),
      )
    ).close?.();
    return undefined;
  } catch (error) {
    if (error instanceof NoLocalModel) return error.message;
    throw error;
  }
}

async function main(): Promise<number> {
  const why = await whyNoModel();
  if (why) {
    tell(`No model can be had. ${why}\n`);
    tell("So this replays a recording of a real run. For a live one, set BURNISH_MODEL, or run: npm start -- --yes\n");
  }
  const replay = why ? ["--playback", path.join(example, "recording.jsonl")] : [];
  const command = [
    path.join(root, "dist", "cli.js"),
    "optimize",
    path.join(example, "app.burnish.yaml"),
    ...replay,
    ...flags,
  ];
  // Ctrl+C reaches the child too, which stops the run in good order.
  process.on("SIGINT", () => undefined);
  const { status } = spawnSync(process.execPath, command, { stdio: "inherit" });
  if (status === 0) tell('\nIn this folder the command is "npx burnish". To see the run in VS Code: npm run editor');
  return status ?? 1;
}

main().then(
  (code) => process.exit(code),
  (error: unknown) => {
    tell(String(error));
    process.exit(1);
  },
);
