import { type Atom, outline } from "./atoms";
import type { Span } from "./literal";
import type { Trim } from "./trimming";

/** A function that fills a template, as the code around its template shows it. */
export interface Formatter {
  kind: "braces" | "percent";
  /** A pattern for the code right before the template, such as `format!(`. */
  before?: string;
  /** A pattern for the code right after it, such as `.format(`. */
  after?: string;
}

export interface Formatting {
  kind: Formatter["kind"];
  /** The arguments that follow the template, as far as they are plain names. */
  values: string[];
}

/** Tells which formatter an expression goes to, where it stands or by the name that it is assigned to. */
export function formattingIn(
  source: string,
  formatters: readonly Formatter[],
): (span: Span, name: string | undefined) => Formatting | undefined {
  const uses = formatters.map(({ kind, before, after }) => {
    const named = new RegExp(`${before ? `${before}\\s*(?:\\w+\\.)*` : "\\b"}(\\w+)\\s*${after ?? ""}`, "g");
    return {
      kind,
      before: new RegExp(`(?<=${before ? `${before}\\s*` : ""})`, "y"),
      after: new RegExp(after ? `[\\s)]*${after}` : "", "y"),
      names: new Map([...source.matchAll(named)].map((use) => [use[1], use.index + use[0].length])),
    };
  });
  return ({ start, end }, name) => {
    for (const { kind, before, after, names } of uses) {
      before.lastIndex = start;
      after.lastIndex = end;
      const at = before.test(source) && after.test(source) ? after.lastIndex : names.get(name);
      if (at === undefined) continue;
      const list = /^[\s,(]*([\w.$]+(?:,\s*[\w.$]+)*)/.exec(source.slice(at, at + 300))?.[1];
      return { kind, values: list?.split(/,\s*/) ?? [] };
    }
    return undefined;
  };
}

const DIRECTIVE = /%(?:%|(?:\((\w+)\)|(\d+)\$|\[(\d+)\])?[-+#0,]*\d*(?:\.\d+)?[a-zA-Z])/g;

/** Reads `%s` and its kin as interpolations and `%%` as `%`, so that a new "100%" cannot break the formatter. */
export function percentTemplate(values: readonly string[]): Trim {
  return (atoms) => {
    const stretches: Atom[][] = [];
    let at = 0;
    let position = 0;
    for (const { 0: token, 1: key, 2: numbered, 3: indexed, index } of outline(atoms).matchAll(DIRECTIVE)) {
      const span = { start: atoms[index]?.start ?? 0, end: atoms[index + token.length - 1]?.end ?? 0 };
      stretches.push(atoms.slice(at, index));
      at = index + token.length;
      if (token === "%%" || token === "%n") {
        stretches.push([{ ...span, text: token === "%n" ? "\n" : "%" }]);
        continue;
      }
      const positional = (key ?? numbered ?? indexed) === undefined;
      const number = positional ? ++position : Number(numbered ?? indexed);
      const expression = key ?? values[number - 1] ?? `value${number}`;
      stretches.push([{ ...span, text: token, hole: { token, expression, positional } }]);
    }
    const doubled = (text: string): string => text.replaceAll("%", "%%");
    return { atoms: [...stretches, atoms.slice(at)].flat(), pad: doubled, inset: doubled };
  };
}
