import { diffLines } from "diff";
import { withoutControlCodes } from "../base/text/control-codes";
import { excerptOf, shortened } from "../base/text/wording";
import type { Block, Document } from "../jobs/report-blocks";

/** A pull request's comment holds 65,536 characters. */
const MOST = { rows: 50, diff: 16_000, characters: 65_000 };

/** A model's text must not become a link, an image, a mention or markup on a pull request. */
function plain(text: string, length = 200): string {
  return excerptOf(withoutControlCodes(text), length)
    .replace(/[\\`*_[\]<>|&~$#]/g, "\\$&")
    .replace(/@|:(?=\/\/)|(?<=www)\./g, "$&\u2060");
}

function tableOf([head = [], ...rows]: readonly string[][], most: number): string {
  const line = (cells: readonly string[]): string => `| ${cells.map((cell) => plain(cell)).join(" | ")} |`;
  const lines = [line(head), line(head.map(() => "---")), ...rows.slice(0, most).map(line)].join("\n");
  return rows.length > most ? `${lines}\n\n… and ${rows.length - most} more.` : lines;
}

export function fencedAs(language: string, text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  return `${fence}${language}\n${text}\n${fence}`;
}

function diffOf(before: string, after: string): string {
  const lines = diffLines(`${before.trimEnd()}\n`, `${after.trimEnd()}\n`).flatMap(({ value, added, removed }) =>
    value
      .slice(0, -1)
      .split("\n")
      .map((line) => (added ? "+" : removed ? "-" : " ") + line),
  );
  return fencedAs("diff", shortened(lines.join("\n"), MOST.diff));
}

function spell(block: Block, rows: number): string {
  switch (block.kind) {
    case "title":
      return `## ${plain(block.text)}`;
    case "heading":
      return `### ${plain(block.text)}`;
    case "verdict":
      return `**${plain(block.title)}.** ${plain(block.text, 1000)}`;
    case "table":
      return block.folded === undefined
        ? tableOf(block.rows, rows)
        : `<details><summary>${block.folded}</summary>\n\n${tableOf(block.rows, rows)}\n\n</details>`;
    case "diff":
      return diffOf(withoutControlCodes(block.before), withoutControlCodes(block.after));
    default:
      return plain(block.text, 1000);
  }
}

export function markdownOf(document: Document, rows = MOST.rows): string {
  const text = `${document.blocks.map((block) => spell(block, rows)).join("\n\n")}\n`;
  return text.length > MOST.characters && rows > 1 ? markdownOf(document, rows >> 1) : text;
}
