import path from "node:path";
import { previewRequest } from "../../runner/preview";
import { layOut } from "../../runner/preview/layout";
import type { Overrides } from "../../runs/events";
import { EXIT } from "../exit-codes";
import { inTerminal } from "../shell";
import { colors, harmless, print, printJson } from "../terminal";

interface Flags extends Pick<Overrides, "model" | "baseUrl" | "budget"> {
  json?: boolean;
  case?: number;
}

const PAINT = { heading: colors.bold, label: colors.dim, mark: colors.cyan, part: String, warning: colors.yellow };

export async function preview(suite: string, { json, case: number, model, baseUrl, budget }: Flags): Promise<number> {
  const shown = await inTerminal(path.dirname(suite), false, (shell) =>
    previewRequest(suite, { case: number, overrides: { model, baseUrl, budget } }, shell.platform),
  );
  if (json) printJson(shown);
  else {
    const pieces = layOut(shown, process.cwd());
    const painted = pieces.map(({ text, style }) =>
      (style ? PAINT[style] : String)(harmless(text.replaceAll("\r\n", "\n"))),
    );
    print(painted.join("").trimEnd());
  }
  return EXIT.done;
}
