import { asText } from "../../base/json";
import { Problem } from "../../base/problem";
import type { Texts } from "../../prompts/part";
import type { Message } from "../../providers/provider";
import { PROGRAM_KEYS } from "../../suite/programs";
import type { Suite } from "../../suite/suite";

/** A message as a template. The pieces alternate between text and the name of a column, starting with text. */
export interface MessageTemplate {
  role: Message["role"];
  pieces: string[];
}

const HOLE = /\uE000(\d+)\uE001/;
const CASES_CHECKED = 200;

/**
 * Turns any kind of prompt into templates, by rendering a case whose values are markers. Real cases then check that the
 * templates give the same messages.
 */
export function messageTemplatesOf(
  { program, cases, settings, file }: Suite,
  texts: Texts,
  library: string,
): MessageTemplate[] {
  const refusal = (why: string): Problem =>
    new Problem(`This prompt cannot be expressed in ${library}: ${why}. Export it as text, markdown or json.`, {
      file,
    });
  const key = [...PROGRAM_KEYS, "evaluator" as const].find((each) => settings[each] !== undefined);
  if (key) throw refusal(`its suite has "${key}", so it is more than messages`);
  const { columns } = program;
  const [first] = cases;
  const logic = refusal("its template does more than put values into text");
  if (!first) throw refusal("its suite has no cases");

  const marks = Object.fromEntries(columns.map((column, at) => [column, `\uE000${at}\uE001`]));
  let messages: Message[];
  try {
    ({ messages } = program.request(texts, { ...first, values: { ...first.values, ...marks }, files: undefined }));
  } catch {
    throw logic;
  }
  const patterns = messages.map(({ role, content }) => ({
    role,
    pieces: content.split(HOLE).map((piece, at) => (at % 2 === 0 ? piece : (columns[Number(piece)] ?? ""))),
  }));
  for (const on of cases.slice(0, CASES_CHECKED)) {
    if (on.files) throw refusal("its cases have files");
    const sent = program.request(texts, on).messages.map(({ content }) => content);
    const filled = patterns.map((each) =>
      spelled(
        each,
        (text) => text,
        (column) => asText(on.values[column] ?? ""),
      ),
    );
    if (JSON.stringify(sent) !== JSON.stringify(filled)) throw logic;
  }
  return patterns;
}

export function spelled(
  { pieces }: MessageTemplate,
  text: (piece: string) => string,
  hole: (column: string) => string,
): string {
  return pieces.map((piece, at) => (at % 2 === 0 ? text(piece) : hole(piece))).join("");
}

/** The columns in the order of their first use, each with a name that Python takes. */
export function variablesOf(patterns: readonly MessageTemplate[]): Map<string, string> {
  const names = new Map<string, string>();
  for (const column of new Set(patterns.flatMap(({ pieces }) => pieces.filter((_, at) => at % 2 === 1)))) {
    let name = column.replace(/[^\p{L}\p{N}_]+/gu, "_").replace(/^(?!\p{L})/u, "v");
    while ([...names.values()].includes(name)) name += "_";
    names.set(column, name);
  }
  return names;
}
