import * as vscode from "vscode";
import type { HunkId, ShownHunk } from "../../../worker/inspect/inline-review";

/** How a hunk is put in words. A model wrote its text and its reason, so neither may be read as markup. */

const INLINE_CHARACTERS = 120;
const LENS_CHARACTERS = 18;

function clipped(text: string, limit: number): string {
  const characters = [...text];
  return characters.length > limit ? `${characters.slice(0, limit).join("").trimEnd()}…` : text;
}

/** A decoration shows one line and collapses spaces, so line breaks and spaces are replaced. */
export function inlineText(insert: string): string {
  return clipped(insert.replace(/\n[ \t]*/g, "↵"), INLINE_CHARACTERS).replace(/\s/g, "\u00a0");
}

/** With `crowded`, other hunks have their lenses in the same row, so the lens quotes its hunk's words. */
export function lensCommands(
  { part, ids, group, clashes, marks, reasons }: ShownHunk,
  crowded: boolean,
): vscode.Command[] {
  const words = (marks[0]?.insert.trim() || marks[0]?.removed.trim() || "spacing").replace(/\s+/g, " ");
  // `$(name)` would be drawn as an icon.
  const which = crowded ? ` “${clipped(words, LENS_CHARACTERS).replaceAll("$(", "$ (")}”` : "";
  const together = group.length > ids.length ? ` (${group.length} together)` : "";
  // VS Code has no hover over a decoration at the start of a line, so the lens gives the reason too.
  const tooltip = [
    ...reasons.map(({ id, reason }) => `Candidate ${id}: ${reason}`),
    ...(together ? ["These changes move a variable, so they are decided together"] : []),
  ].join("\n");
  const [accept, reject] = clashes ? ["$(warning) Replace My Edit", "Keep Mine"] : ["$(check) Accept", "Reject"];
  const hunk: HunkId = { part, group };
  return [
    { title: `${accept}${which}${together}`, tooltip, command: "burnish.acceptChange", arguments: [hunk] },
    { title: reject, tooltip, command: "burnish.rejectChange", arguments: [hunk] },
  ];
}

export function hoverFor({ clashes, before, after, reasons }: ShownHunk): vscode.MarkdownString {
  const hover = new vscode.MarkdownString();
  if (clashes) hover.appendMarkdown("**You changed these words too.**\n\n");
  for (const { id, reason } of reasons) hover.appendMarkdown(`**Candidate ${id}:** ${escaped(reason)}\n\n`);
  const signed = (sign: string, text: string): string[] =>
    text.trim() === ""
      ? []
      : text
          .trim()
          .split("\n")
          .map((line) => `${sign} ${line}`);
  const lines = [...signed("-", before), ...signed("+", after)];
  // Each line starts with its sign, so none can close the fence.
  return lines.length > 0 ? hover.appendCodeblock(lines.join("\n"), "diff") : hover;
}

/** `appendText` would leave a bare address to become a link, and keep a long reason from wrapping. */
function escaped(text: string): string {
  return text.replace(/\s+/g, " ").replace(/[!-/:-@[-`{-~]/g, "\\$&");
}
