import { withoutControlCodes } from "../base/text/control-codes";
import { shortened } from "../base/text/wording";
import type { Block, Document } from "../jobs/report-blocks";
import { wordDiff } from "../runs/view/word-diff";
import style from "./report.styles";

const MOST = { rows: 1000, cell: 2000 };
const MARKS = { same: "span", added: "ins", removed: "del" };

function escaped(text: string): string {
  return withoutControlCodes(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function element(tag: string, text: string, attributes = ""): string {
  return `<${tag}${attributes}>${escaped(text)}</${tag}>`;
}

function tableOf([head = [], ...rows]: readonly string[][]): string {
  const line = (tag: string, cells: readonly string[]): string =>
    `<tr>${cells.map((cell) => element(tag, shortened(cell, MOST.cell))).join("")}</tr>\n`;
  const body = rows.slice(0, MOST.rows).map((row) => line("td", row));
  const more = rows.length > MOST.rows ? element("p", `… and ${rows.length - MOST.rows} more.`) : "";
  return `<div class="table" tabindex="0"><table>${line("th", head)}${body.join("")}</table></div>${more}`;
}

function spell(block: Block): string {
  switch (block.kind) {
    case "title":
      return element("h1", block.text);
    case "heading":
      return element("h2", block.text);
    case "text":
      return element("p", block.text);
    case "note":
      return element("p", block.text, ' class="note"');
    case "verdict":
      return `<div class="verdict ${block.tone}">${element("strong", block.title)}${element("p", block.text)}</div>`;
    case "table":
      return block.folded === undefined
        ? tableOf(block.rows)
        : `<details>${element("summary", block.folded)}${tableOf(block.rows)}</details>`;
    case "diff": {
      const pieces = wordDiff(withoutControlCodes(block.before), withoutControlCodes(block.after)).map(
        ({ kind, text }) => element(MARKS[kind], text),
      );
      return `<pre>${pieces.join("")}</pre>`;
    }
    case "trend": {
      const points = block.heights
        .map((height, at, all) => `${(100 * at) / (all.length - 1)},${100 - 100 * height}`)
        .join(" ");
      const lines = `<polygon points="0,100 ${points} 100,100"/><polyline points="${points}"/>`;
      return `<figure>${element("figcaption", block.text)}<svg viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden="true">${lines}</svg></figure>`;
    }
  }
}

/** The report as one HTML file that loads nothing and runs no script. */
export function htmlOf({ title, blocks }: Document): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
${element("title", title)}
<style>${style}</style>
</head>
<body>
${blocks.map(spell).join("\n")}
</body>
</html>
`;
}
