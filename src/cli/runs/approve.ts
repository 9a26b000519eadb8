import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import type { Texts } from "../../prompts/part";
import type { Proposed } from "../../runs/events";
import { colorsFor, harmless, question, tell } from "../terminal";
import { markedDiff } from "./print";

/** Shows a change against its parent, and asks whether to score it. Closing the input stops the run. */
export async function approve(proposal: Proposed, parentTexts: Texts, stop: () => void): Promise<Texts | null> {
  const colors = colorsFor(process.stderr);
  const { parent, reason, texts, fault } = proposal;
  const changed = Object.entries(texts).filter(([name, text]) => text !== parentTexts[name]);
  tell(colors.bold(harmless(`\nA change to #${parent}: ${reason}`)));
  for (const [name, text] of changed) tell(markedDiff(parentTexts[name] ?? "", text, colors));
  if (fault) tell(colors.yellow(harmless(`Your edit cannot be used. ${fault}`)));

  for (;;) {
    const answer = await question("Score it? [y]es, [n]o, [e]dit first: ");
    if (answer === undefined) stop();
    if (answer === undefined || /^no?$/i.test(answer)) return null;
    if (/^y(?:es)?$/i.test(answer)) return texts;
    const edits = /^e(?:dit)?$/i.test(answer) ? inEditor(changed) : undefined;
    if (edits) return { ...texts, ...edits };
  }
}

/** The user's own editor, as git starts it. The file's name holds nothing of a model's or a suite's. */
function inEditor(parts: readonly [name: string, text: string][]): Texts | undefined {
  const editor = process.env.VISUAL || process.env.EDITOR || (process.platform === "win32" ? "notepad" : "vi");
  const folder = mkdtempSync(path.join(tmpdir(), "burnish-"));
  const edits: Record<string, string> = {};
  try {
    for (const [name, text] of parts) {
      const file = path.join(folder, "candidate.md");
      writeFileSync(file, text);
      // Standard output may be a pipe that wants only JSON.
      if (spawnSync(`${editor} "${file}"`, { shell: true, stdio: [0, 2, 2] }).status !== 0) {
        tell(`The editor "${editor}" failed. Name another in the variable EDITOR.`);
        return undefined;
      }
      // An editor on Windows may add a byte-order mark, and end lines with CRLF.
      const edited = readFileSync(file, "utf8").replace(/^\uFEFF/, "");
      edits[name] = text.includes("\r\n") ? edited : edited.replaceAll("\r\n", "\n");
    }
    return edits;
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
