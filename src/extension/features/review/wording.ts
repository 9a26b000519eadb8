import * as vscode from "vscode";
import { count, excerptOf } from "../../../base/text/wording";
import type { RunView } from "../../../runs/view";
import { listCases } from "../../../runs/view/wording";
import type { ShownChange } from "../../../worker/inspect/review";

/** How a change is put in words. A model wrote its text and its reason, so neither may be read as markup. */

const CHARACTERS = { quote: 18, reason: 70, input: 140 };
const CASES_QUOTED = 4;

/** Names a change, and the layout that it belongs to, so that a lens which is out of date decides nothing. */
export interface ChangeId {
  layout: number;
  part: number;
  index: number;
}

/** `$(name)` would be drawn as an icon. */
function lensText(text: string, limit: number): string {
  return excerptOf(text, limit).replaceAll("$(", "$ (");
}

/** With `crowded`, other changes are in the same line, so the lens quotes this one's words. */
export function lensCommands(change: ShownChange, layout: number, crowded: boolean): vscode.Command[] {
  const { part, index, group, clashes, marks, reasons } = change;
  const words = marks.map(({ insert }) => insert.trim()).find(Boolean);
  const which = crowded ? (words ? ` “${lensText(words, CHARACTERS.quote)}”` : " the removal") : "";
  const together = group.length > 1 ? ` (${group.length} together)` : "";
  const [accept, reject] = clashes ? ["$(warning) Replace My Edit", "Keep Mine"] : ["$(check) Accept", "Reject"];
  const id: ChangeId[] = [{ layout, part, index }];
  const cases = new Set(reasons.flatMap((reason) => reason.cases));
  const why = lensText(reasons.map((reason) => reason.why).join("; "), CHARACTERS.reason);
  return [
    { title: `${accept}${which}${together}`, command: "burnish.acceptChange", arguments: id },
    { title: reject, command: "burnish.rejectChange", arguments: id },
    {
      title: cases.size > 0 ? `For ${count(cases.size, "case")}: ${why}` : `Why: ${why}`,
      tooltip: "Show the reason and the cases",
      command: "burnish.explainChange",
      arguments: id,
    },
  ];
}

export function hoverFor({ clashes, group, reasons }: ShownChange, view: RunView): vscode.MarkdownString {
  const paragraphs = [
    ...(clashes ? ["**You changed these words too.**"] : []),
    ...(group.length > 1 ? [`${group.length} changes move a variable, so they are decided together.`] : []),
    ...reasons.flatMap(({ candidate, why, cases }) => {
      const inputs = cases.flatMap((id) => view.cases.get(id) ?? []).slice(0, CASES_QUOTED);
      const quoted = inputs.map(({ id, input, expected }) => {
        const answer = expected === null ? "" : ` → **${escaped(excerptOf(expected, CHARACTERS.input))}**`;
        return `- Case ${id + 1}: ${escaped(excerptOf(input, CHARACTERS.input))}${answer}`;
      });
      const made = cases.length > 0 ? `, for ${cases.length > 1 ? "cases" : "case"} ${listCases(cases)}` : "";
      return [`**${escaped(why)}**`, `From candidate ${candidate}${made}.`, quoted.join("\n")];
    }),
  ];
  return new vscode.MarkdownString(paragraphs.join("\n\n"));
}

/** `appendText` would leave a bare address to become a link, and keep a long reason from wrapping. */
function escaped(text: string): string {
  return text
    .trim()
    .replace(/\s+/g, " ")
    .replace(/[!-/:-@[-`{-~]/g, "\\$&");
}
