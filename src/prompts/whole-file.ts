import { Problem } from "../base/problem";
import type { Slot } from "./slot";

/** Front matter opens with a key or a comment, which tells it from a prompt that begins with a rule. */
const FRONT_MATTER = /^---[ \t]*\r?\n(?=\s*(?:[\w"'.-]+:|#|---))(?:[\s\S]*?\n)?---[ \t]*(?:\r?\n|$)(?:[ \t]*\r?\n)*/;

/** The whole file is the prompt. Its front matter is kept and not sent. */
export function wholeFile(file: string, source: string): Slot {
  const start = FRONT_MATTER.exec(source)?.[0].length ?? 0;
  const written = source.slice(start);
  const text = written.replaceAll("\r\n", "\n");
  const lineEnd = /\r?\n/.exec(source)?.[0] ?? "\n";
  return {
    start,
    end: source.length,
    text,
    interpolations: [],
    template: "unknown",
    spell(next) {
      if (next === text) return written;
      if (start === 0 && FRONT_MATTER.test(next)) {
        throw new Problem("The text starts like front matter, which is not sent. Start it another way.", { file });
      }
      return next.replace(/\r?\n/g, lineEnd);
    },
  };
}
