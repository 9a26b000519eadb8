import type { Location } from "../../base/problem";
import { relativePath } from "../../prompts/place";
import { partsOfBody } from "../../providers/models/request-body";
import { API_LABELS } from "../../providers/settings/options";
import type { RequestPreview } from "./index";

/** A stretch of a preview's text form. Joined, the pieces read well with no styling. */
export interface PreviewPiece {
  text: string;
  /** A `mark` opens or closes a part, and is not sent. `part` is text that can be optimized. */
  style?: "heading" | "label" | "mark" | "part" | "warning";
  /** The place that the text links to. */
  location?: Location;
}

type Section = RequestPreview["sections"][number];

/** Paths are spelled relative to `root`. */
export function layOut(preview: RequestPreview, root: string): PreviewPiece[] {
  const { request, sections, parts, notes, notices, refusal, baseUrl, headers, case: shown } = preview;
  const place = (location: Location, style: PreviewPiece["style"]): PreviewPiece => ({
    text: relativePath(root, location.file) + (location.line === undefined ? "" : `:${location.line}`),
    style,
    location: { file: location.file, line: location.line },
  });
  const opening = (part: string): PreviewPiece[] => {
    const location = parts.find(({ name }) => name === part);
    return [mark(`⟦${part} · `), ...(location ? [place(location, "mark")] : []), mark("⟧")];
  };

  const settings = [
    ["model", preview.model],
    ...(baseUrl === null ? [] : [["endpoint", `${baseUrl}, in ${API_LABELS[preview.api]}`]]),
    ...Object.entries(partsOfBody(request).settings).map(([key, value]) => [key, JSON.stringify(value)]),
    ...(headers.length > 0 ? [["headers", `${headers.join(", ")} (values not shown)`]] : []),
  ];
  const width = Math.max(...settings.map(([key = ""]) => key.length));
  const absent = parts.filter(({ name }) => !sections.some(({ spans }) => spans.some(({ part }) => part === name)));
  const remarks = [
    ...notes,
    ...(absent.length > 0 ? [`Not found in this request: ${absent.map(({ name }) => name).join(", ")}.`] : []),
  ];
  return [
    ...(shown
      ? [{ text: `Request for case ${shown.number} of ${shown.of}`, style: "heading" } as const, { text: " · " }]
      : [{ text: "Request with no case", style: "heading" } as const]),
    ...(shown ? [place(shown, "label")] : []),
    { text: "\n\n" },
    ...settings.flatMap(([key = "", value]): PreviewPiece[] => [
      { text: key.padEnd(width + 2), style: "label" },
      { text: `${value}\n` },
    ]),
    ...sections.flatMap((section) => [...heading(section.title), ...marked(section, opening), { text: "\n" }]),
    ...list("notes", remarks, undefined),
    ...list("notices", notices, "warning"),
    ...list("a run would not start", refusal === null ? [] : [refusal], "warning"),
  ];
}

function mark(text: string): PreviewPiece {
  return { text, style: "mark" };
}

function heading(title: string): PreviewPiece[] {
  return [{ text: "\n" }, { text: `── ${title} `.padEnd(40, "─"), style: "heading" }, { text: "\n" }];
}

function list(title: string, items: readonly string[], style: PreviewPiece["style"]): PreviewPiece[] {
  if (items.length === 0) return [];
  return [...heading(title), ...items.flatMap((item) => [{ text: `• ${item}`, style }, { text: "\n" }])];
}

/** A section's text with marks around its parts. The spans are in order, each before those that lie inside it. */
function marked({ text, spans }: Section, opening: (part: string) => PreviewPiece[]): PreviewPiece[] {
  const pieces: PreviewPiece[] = [];
  const open: Section["spans"] = [];
  let at = 0;
  const textTo = (end: number): void => {
    if (end > at) pieces.push({ text: text.slice(at, end), style: open.length > 0 ? "part" : undefined });
    at = Math.max(at, end);
  };
  const closeBefore = (offset: number): void => {
    for (let last = open.at(-1); last && last.end <= offset; last = open.at(-1)) {
      textTo(last.end);
      pieces.push(mark(`⟦/${last.part}⟧`));
      open.pop();
    }
    textTo(offset);
  };
  for (const span of spans) {
    closeBefore(span.start);
    pieces.push(...opening(span.part));
    open.push(span);
  }
  closeBefore(text.length);
  return pieces;
}
