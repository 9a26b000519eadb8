import { type Atom, outline } from "./atoms";
import type { Span } from "./literal";
import type { Trim } from "./trimming";

/** A function that fills a template, recognised by the code around the template. */
export interface FormatCall {
  kind: "braces" | "percent";
  /** A pattern for the code right before the template, such as `format!(`. */
  before?: string;
  /** A pattern for the code right after it, such as `.format(`. */
  after?: string;
}

export interface Formatting {
  kind: FormatCall["kind"];
  /** The arguments that follow the template, as far as they are plain names. */
  values: string[];
}

/** Returns a function that tells which formatter an expression is passed to, directly or through its variable. */
export function formattingIn(
  source: string,
  formatters: readonly FormatCall[],
): (span: Span, nameOf: () => string | undefined) => Formatting | undefined {
  const patterns = formatters.map(({ kind, before, after }) => {
    const named = new RegExp(`${before ? `${before}\\s*(?:\\w+\\.)*` : "\\b"}(\\w+)\\s*${after ?? ""}`, "g");
    const uses = new RegExp(before ?? after ?? "").test(source) ? [...source.matchAll(named)] : [];
    const names = new Map(uses.map((use) => [use[1], use.index + use[0].length]));
    return {
      kind,
      before: new RegExp(`(?<=${before ? `${before}\\s*` : ""})`, "y"),
      after: new RegExp(after ? `[\\s)]*${after}` : "", "y"),
      names,
      nearby: names.size > 0 ? new RegExp(`\\b(?:${[...names.keys()].join("|")})\\b`) : undefined,
    };
  });
  return ({ start, end }, nameOf) => {
    const lead = source.slice(Math.max(0, start - 200), start);
    for (const { kind, before, after, names, nearby } of patterns) {
      before.lastIndex = start;
      after.lastIndex = end;
      const here = before.test(source) && after.test(source);
      // Finding the name takes a walk up the tree, which is wasted unless a formatted variable is named just before.
      if (!here && !nearby?.test(lead)) continue;
      const at = here ? after.lastIndex : names.get(nameOf());
      if (at === undefined) continue;
      const list = /^[\s,(]*([\w.$]+(?:,\s*[\w.$]+)*)/.exec(source.slice(at, at + 300))?.[1];
      return { kind, values: list?.split(/,\s*/) ?? [] };
    }
    return undefined;
  };
}

const DIRECTIVE = /%(?:%|(?:\((\w+)\)|(\d+)\$|\[(\d+)\])?[-+#0,]*\d*(?:\.\d+)?[a-zA-Z])/g;

/** Reads `%s` and the like as interpolations and `%%` as `%`, so that a new "100%" cannot break the formatter. */
export function percentTemplate(values: readonly string[]): Trim {
  return (atoms) => {
    const stretches: Atom[][] = [];
    let at = 0;
    let position = 0;
    for (const { 0: token, 1: key, 2: numbered, 3: indexed, index } of outline(atoms).matchAll(DIRECTIVE)) {
      const [start, end] = [atoms[index]?.start ?? 0, atoms[index + token.length - 1]?.end ?? 0];
      stretches.push(atoms.slice(at, index));
      at = index + token.length;
      if (token === "%%" || token === "%n") {
        stretches.push([{ start, end, text: token === "%n" ? "\n" : "%" }]);
        continue;
      }
      const positional = (key ?? numbered ?? indexed) === undefined;
      const number = positional ? ++position : Number(numbered ?? indexed);
      const expression = key ?? values[number - 1] ?? `value${number}`;
      stretches.push([{ start, end, text: token, hole: { token, expression, positional } }]);
    }
    const doubled = (text: string): string => text.replaceAll("%", "%%");
    return { atoms: [...stretches, atoms.slice(at)].flat(), pad: doubled, inset: doubled };
  };
}
