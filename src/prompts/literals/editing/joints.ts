import { withLf } from "../atoms";
import { COMMENT } from "../concatenation";
import { withLineEnds } from "../layout";
import type { Span } from "../literal";

/** The code of one piece of a concatenation, or of one element of an array. */
export interface WrittenTerm {
  code: string;
  /** The index of the old term that this term replaces, alone or together with its neighbours. */
  at?: number | undefined;
}

/** The source between each old term and the next. */
export function gapsOf(spans: readonly Span[], source: string): string[] {
  return spans.slice(1).map(({ start }, at) => source.slice(spans[at]?.end, start));
}

/**
 * What to write between two terms to give each its own line, as the old terms have. `undefined` if the old terms share
 * a line.
 */
export function rowConnector(gaps: readonly string[]): string | undefined {
  const bare = gaps.map((gap) => withLf(gap).replace(COMMENT, "")).filter((gap) => gap.includes("\n"));
  return (bare.findLast((gap) => !/[()]/.test(gap)) ?? bare[0]?.replace(/[()]/g, ""))?.replace(
    /[ \t]*\n(?:\s*\n)?/,
    "\n",
  );
}

/**
 * Joins terms with the old source that stood between them. A line keeps the operator and the comment at its end,
 * and the comment of a removed line stays on a line of its own. `undefined` if a comment would have no place.
 */
export function joinTerms(
  terms: readonly WrittenTerm[],
  spans: readonly Span[],
  source: string,
  connector: string,
  adjust: (gap: string, index: number) => string = (gap) => gap,
): string | undefined {
  const gaps = gapsOf(spans, source);
  const fresh = withLineEnds(connector, source, spans[0]?.start ?? 0);
  const [freshEnd, freshStart] = halves(fresh);
  const indent = /^[ \t]*/.exec(freshStart)?.[0] ?? "";
  const lineEnd = freshEnd.endsWith("\r\n") ? "\r\n" : "\n";
  /** The old gaps that no term has taken yet: the end of one line, what leads up to the next term, or a gap within a line. */
  const unused = gaps.map((gap): (string | undefined)[] =>
    gap.includes("\n") ? halves(gap) : [undefined, undefined, gap],
  );
  const take = (at: number, half: 0 | 1): string | undefined => unused[at]?.splice(half, 1, undefined)[0];
  const takeComments = (to: number): string[] =>
    unused.slice(passed, to).flatMap((parts) => withLf(parts.splice(0).join("")).match(COMMENT) ?? []);

  let [code, passed] = ["", 0];
  for (const [index, { code: term, at }] of terms.entries()) {
    const left = terms[index - 1];
    const between = left?.at === undefined || at === undefined ? undefined : gaps.slice(left.at, at);
    if (!left) code += takeComments(at ?? 0).reduce((all, comment) => all + comment + lineEnd + indent, "");
    else if (between && (between.length < 2 || !between.join("").includes("\n")))
      code += adjust(between[0] ?? fresh, index);
    else {
      const [end = freshEnd, start = freshStart] = [take(left.at ?? -1, 0), take((at ?? 0) - 1, 1)];
      const comments = takeComments(at ?? 0).map((comment) => indent + comment + lineEnd);
      code += adjust(end + comments.join("") + start, index);
    }
    passed = at ?? passed;
    code += term;
  }

  const spacing = /[ \t]+(?=#|\/\/)/.exec(unused[passed]?.[0] ?? "")?.[0];
  const comments = takeComments(gaps.length);
  if (comments.length === 0) return code;
  // The comments of the last lines can follow only where nothing else does.
  if (restOfLine(source, spans.at(-1)?.end ?? 0).trim()) return undefined;
  return code + (spacing ?? lineEnd + indent) + comments.join(lineEnd + indent);
}

export function restOfLine(source: string, offset: number): string {
  const end = source.indexOf("\n", offset);
  return source.slice(offset, end < 0 ? undefined : end);
}

/** Splits a gap after its first line break: the end of the line above, and what leads up to the next term. */
function halves(gap: string): [string, string] {
  const cut = gap.includes("\n") ? gap.indexOf("\n") + 1 : gap.length;
  return [gap.slice(0, cut), gap.slice(cut)];
}
