import { groupBy } from "../../src/base/lists";
import type { Point } from "./report";

const PANEL = { width: 220, height: 190, left: 40, top: 56, gap: 24 };
/** From Okabe and Ito's palette, which colour-blind readers can tell apart. */
const COLOURS = ["#0072b2", "#009e73", "#777777", "#d55e00", "#cc79a7", "#e69f00", "#56b4e9"];

/** Held-out score against calls spent, with a panel for each task. A bar spans the seeds. */
export function plotOf(points: readonly Point[]): string {
  const sides = [...new Set(points.map(({ side }) => side))].sort();
  const colourOf = (side: string): string => COLOURS[sides.indexOf(side) % COLOURS.length] ?? "";
  const mostCalls = Math.ceil(Math.max(1, ...points.map(({ calls }) => calls)) / 100) * 100;
  const x = (calls: number): string => (10 + (calls / mostCalls) * (PANEL.width - 20)).toFixed(1);
  const y = (score: number): string => ((1 - score) * PANEL.height).toFixed(1);

  const panels = [...groupBy(points, ({ task }) => task)].map(([task, own], at) => [
    `<g transform="translate(${PANEL.left + at * (PANEL.width + PANEL.gap)} ${PANEL.top})">`,
    `<text y="-10" font-weight="bold">${task}</text>`,
    ...[0, 0.25, 0.5, 0.75, 1].flatMap((score) => [
      `<path d="M0 ${y(score)}h${PANEL.width}" stroke="#ddd"/>`,
      at === 0 ? `<text x="-6" y="${y(score)}" dy="4" text-anchor="end">${score}</text>` : "",
    ]),
    ...[0, mostCalls / 2, mostCalls].map(
      (calls) => `<text x="${x(calls)}" y="${PANEL.height + 16}" text-anchor="middle">${calls}</text>`,
    ),
    ...own.flatMap(({ side, calls, score }) => [
      `<path d="M${x(calls)} ${y(score.least)}V${y(score.most)}" stroke="${colourOf(side)}" stroke-width="2"/>`,
      `<circle cx="${x(calls)}" cy="${y(score.mean)}" r="4.5" fill="${colourOf(side)}"/>`,
    ]),
    "</g>",
  ]);
  const legend = sides.map(
    (side, at) => `<text x="${PANEL.left + at * 110}" y="20" fill="${colourOf(side)}">● ${side}</text>`,
  );
  const width = PANEL.left + Math.max(panels.length * (PANEL.width + PANEL.gap), sides.length * 110);
  const height = PANEL.top + PANEL.height + 44;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="sans-serif" font-size="12">`,
    "<title>Held-out score against calls spent</title>",
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...legend,
    ...panels.flat(),
    `<text x="${width / 2}" y="${height - 8}" text-anchor="middle">Held-out score against the search's calls</text>`,
    "</svg>\n",
  ].join("\n");
}
