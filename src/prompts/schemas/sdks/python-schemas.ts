import { isObject } from "../../../base/json";
import { readJsonSchema } from "../json-schema";
import { readPydantic } from "../pydantic/models";
import type { Style } from "../pydantic/types";
import { type Draft, notice, ORIGIN, type Reading } from "../reading";
import { dedent } from "../source-code/python-builtins";
import { pythonVersion } from "../source-code/versions";
import type { Term } from "../term";
import { sorted, without } from "./drafts";
import type { Subject } from "./subject";

/** What Pydantic makes of a subject, or the subject as it stands if it is JSON Schema. */
export function pythonSchema(subject: Subject, style?: Style): Draft {
  const { body, reading } = subject;
  if (body.kind === "class" || body.kind === "function") return sorted(readPydantic(body, reading, style));
  return body.kind === "map" ? readJsonSchema(body, reading) : inResponseKey(subject);
}

/** An object with the subject under the key `response`, as agent libraries ask for what is no model. */
export function inResponseKey({ body, reading }: Subject): Draft {
  const fields = [{ name: "response", type: body }];
  const { start, end } = body;
  const holder: Term = { start, end, kind: "function", name: "OutputType", decorators: [], items: [], fields };
  return sorted(readPydantic(holder, reading));
}

export function docOf(term: Term | undefined): Term | undefined {
  return term?.kind === "function" || term?.kind === "class" ? term.doc : undefined;
}

/** A description that an SDK makes from a docstring. */
export function fromDocstring(description: string, doc: Term | undefined): Draft {
  return doc?.kind === "text" && description ? { description, [ORIGIN]: doc } : { description };
}

/** Gives parameters their descriptions from a docstring. One that has its own keeps it, unless they `overrule`. */
export function withParameterTexts(
  schema: Draft,
  texts: ReadonlyMap<string, string>,
  { doc, overrule }: { doc: Term | undefined; overrule?: boolean },
): Draft {
  const properties = Object.entries(isObject(schema.properties) ? schema.properties : {}).map(([name, own]) => {
    const text = texts.get(name);
    const kept = !text || !isObject(own) || (own.description !== undefined && !overrule);
    return [name, kept ? own : { ...without(own, "description"), ...fromDocstring(text, doc) }];
  });
  return sorted({ ...schema, properties: Object.fromEntries(properties) });
}

/** A docstring as `__doc__` has it. Before Python 3.13, its lines keep their indentation. */
export function rawDocstring(doc: Term | undefined, reading: Reading): string | undefined {
  if (doc?.kind !== "text") return undefined;
  const { file, source } = reading.outline;
  const [, , written] = /^[rR]?("""|'''|"|')([^\\]*)\1$/.exec(source.slice(doc.start, doc.end)) ?? [];
  if (written === undefined) {
    if (doc.value.includes("\n"))
      notice(doc, reading, "This docstring has escapes, and is sent without its indentation.");
    return doc.value;
  }
  const [first = "", ...rest] = written.split(/\r?\n/);
  const [major = 3, minor = 0] = pythonVersion(file) ?? [];
  if (rest.length === 0) return first;
  if (major > 3 || minor >= 13) return `${first}\n${dedent(rest.join("\n"))}`;
  if (first.trim() && rest.some((line) => line.trim()))
    notice(
      doc,
      reading,
      "This docstring is sent with its indentation, as before Python 3.13. A .python-version file of 3.13 or later removes it.",
    );
  return [first, ...rest].join("\n");
}
