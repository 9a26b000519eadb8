import { isObject, type JsonObject } from "../../base/json";
import { Problem } from "../../base/problem";
import type { Case } from "../../cases/case";
import { GOAL, TURNS } from "../../programs/dialogue/users";
import { type BareSuite, dataIfAny, loadBare } from "../../suite/bare";
import { withAttachments } from "../../suite/cases/attachments";
import { casesOf } from "../../suite/cases/data";
import { expanded } from "../../suite/cases/expand";
import { frontMatterOf } from "../../suite/front-matter";
import { type LoadOptions, loadSuite } from "../../suite/load";
import { buildProgram } from "../../suite/programs";
import type { Suite } from "../../suite/suite";

/** A suite as far as a preview needs it. */
export interface PreviewedSuite
  extends Pick<Suite, "file" | "settings" | "at" | "parts" | "program" | "cases" | "models"> {
  notices: string[];
  /** The suite, if it is complete enough to run. */
  runnable?: Suite;
  /** The error that a run would give, if the suite is not complete. */
  refusal?: string;
  /** With no cases yet: a case whose values are its variables' names. */
  placeholder?: Case;
}

/** Reads a suite as a run does. A suite that has no checks, answers or cases yet is read without them. */
export async function loadForPreview(file: string, options: LoadOptions): Promise<PreviewedSuite> {
  try {
    const runnable = await loadSuite(file, options);
    return { ...runnable, runnable };
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    const unfinished = await withoutChecks(file, options).catch(() => Promise.reject(error));
    return { ...unfinished, refusal: error.reason };
  }
}

async function withoutChecks(file: string, options: LoadOptions): Promise<PreviewedSuite> {
  const bare = await loadBare(file, options);
  const read = await dataIfAny(bare);
  if (!read) return { ...bare, placeholder: placeholderFor(bare) };

  if (bare.replays) return bare;

  // A bare suite invents a column for each variable that has none. A run does not, so the program is built as a run's is.
  const { parts, messages, program, shown, notices } = await buildProgram(bare, read, { trusted: options.trusted });
  const { settings } = bare;
  const expands = !("rows" in bare) && settings.expand && !settings.signature && !settings.call;
  const listed = shown.filter((column) => column !== TURNS || !program.calls);
  const data = expands ? expanded(read, listed, messages) : read;
  const cases = casesOf({ ...data, rows: await withAttachments(bare, data.rows, shown) }, shown, program.optional);
  return { ...bare, parts, program, cases, notices: [...notices, ...(await frontMatterOf(bare)).notices] };
}

function placeholderFor({ file, settings, parts, program, fields }: BareSuite): Case {
  const columns = fields.length > 0 ? fields : program.columns.filter((column) => column === GOAL);
  const values: JsonObject = Object.fromEntries(columns.map((column) => [column, `{{${column}}}`]));
  for (const { variables, logic } of parts.map(({ template }) => template)) {
    for (const { column, structured } of logic?.inputs ?? [])
      if (structured && columns.includes(column)) values[column] = [`{{${column}}}`];
    for (const { column, path = [] } of variables)
      if (path.length > 0 && columns.includes(column)) nameAt(values, [column, ...path]);
  }
  return { id: 0, values: { ...values, ...settings.values }, input: "", expected: undefined, location: { file } };
}

/** Makes the objects that a variable such as `ticket.body` reaches into. */
function nameAt(values: JsonObject, path: readonly string[]): void {
  let holder = values;
  for (const key of path.slice(0, -1)) {
    const inner = holder[key];
    const object = isObject(inner) ? inner : {};
    holder[key] = object;
    holder = object;
  }
  holder[path.at(-1) ?? ""] = `{{${path.join(".")}}}`;
}
