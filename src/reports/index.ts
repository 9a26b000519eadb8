import path from "node:path";
import { Problem } from "../base/problem";
import type { Document } from "../jobs/report-blocks";
import type { RunView } from "../runs/view";
import { reportOfBoth } from "./contrast";
import { htmlOf } from "./html";
import { markdownOf } from "./markdown";
import { reportOf } from "./run";

const FORMATS: Record<string, (document: Document) => string> = { ".html": htmlOf, ".htm": htmlOf, ".md": markdownOf };

/** A run's report in the format that a file's name asks for. With `against`, it compares the two. */
export function reportFor(file: string, view: RunView, against?: RunView): string {
  const spell = FORMATS[path.extname(file).toLowerCase()];
  if (!spell) throw new Problem("A report is HTML or Markdown. End its name in .html or .md.", { file });
  return spell(against ? reportOfBoth(against, view) : reportOf(view));
}
