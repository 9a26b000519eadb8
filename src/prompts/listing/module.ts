import * as z from "zod";
import { mentionsModel } from "../finders/texts";
import type { Span } from "../literals/literal";
import { withoutText } from "./code-text";
import { declarationsIn, type ImportSource, importsIn } from "./declarations";
import { SUITE } from "./files";
import { implicitlySent, sendingSpans, sentIn } from "./sending";

/** What one file says about schemas. */
export interface ModuleSummary {
  /** Each class or variable, with the names that it is made of. */
  declared: ReadonlyMap<string, readonly string[]>;
  imports: ReadonlyMap<string, ImportSource>;
  /** The names that the file passes to a model. */
  sent: readonly string[];
  /** The spans of code that pass them. A schema may be written inline there. */
  spans: readonly Span[];
  /** The files that this file names as `FILE` or `FILE#NAME`, if it is a suite or calls a model. */
  places: readonly string[];
}

/** The files that can declare a schema or send one. */
export const MODULE = /\.(?:py|ipynb|[cm]?[jt]s|[jt]sx|burnish\.ya?ml)$/;

const SENDS =
  /[sS]tructured_?[oO]utput|(?:generate|stream)(?:Object|Text)\b|response_format|output_(?:type|pydantic|model)|args_schema|[tT]ool_?[dD]escription|bind_?[tT]ools|[tT]ool\(|@[\w.]*tool\b|\.action\(|Agent[([]|[( ]prompt[,)=]/;

const notebookSchema = z.object({
  cells: z.array(z.object({ cell_type: z.string(), source: z.union([z.string(), z.array(z.string())]) })),
});

export function readModule(file: string, source: string): ModuleSummary {
  if (SUITE.test(file)) {
    const places = source.match(/[\w./-]+\.(?:py|[cm]?[jt]sx?|json|ya?ml)\b(?:#[\w.]+)?/g) ?? [];
    return { declared: new Map(), imports: new Map(), sent: [], spans: [], places };
  }
  if (file.endsWith(".ipynb")) return { ...readModule(`${file}.py`, codeOfNotebook(source)), spans: [] };
  const sends = SENDS.test(source) || mentionsModel(source);
  const python = file.endsWith(".py");
  const code = withoutText(source, python);
  const spans = sends ? sendingSpans(code) : [];
  const sent = spans.flatMap(({ start, end }) => sentIn(code.slice(start, end)));
  return {
    declared: declarationsIn(code, python),
    imports: importsIn(source, python),
    sent: [...new Set(sends ? [...sent, ...implicitlySent(source)] : [])],
    spans,
    places: spans.length > 0 ? (source.match(/(?<=["'/])[\w.-]+\.(?:json|ya?ml)(?=["'])/g) ?? []) : [],
  };
}

function codeOfNotebook(source: string): string {
  try {
    const { cells } = notebookSchema.parse(JSON.parse(source));
    return cells.map((cell) => (cell.cell_type === "code" ? [cell.source].flat().join("") : "")).join("\n");
  } catch {
    // A broken notebook sends nothing. The error is reported when its prompts are looked for.
    return "";
  }
}
