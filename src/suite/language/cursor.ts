import { inspectYaml } from "../../base/yaml";
import type { KeyPath } from "../../base/yaml/value";
import { type Range, wordsIn } from "./nodes";

/** What is being typed at an offset. After a list's dash, the word could become either a key or a value. */
export interface CompletionCursor {
  /** The word that a completion replaces, and the part of it before the offset. */
  range: Range;
  typed: string;
  quoted: boolean;
  key?: { map: KeyPath; taken: readonly (string | undefined)[]; hasColon: boolean };
  value?: KeyPath;
}

const MARK = "\uE000";
/** What can stand right before a key or a value. The bracket of `messages[0]` is part of its word. */
const OPENER = /^\s*(?:-\s+)*|:\s+|,\s*|(?<![^\s[{,])[[{]\s*/g;
const REST_OF_WORD = /^(?:\[[^\]]*\]|(?!:\s|:$|\s+#|\s*[,\]}"']|\s*$).)*/;

/**
 * A half-typed word is seldom valid YAML. So the word is replaced with a marker, and the parser tells the marker's key
 * path.
 */
export function cursorAt(text: string, offset: number): CompletionCursor | undefined {
  const lineStart = offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
  const before = text.slice(lineStart, offset);
  if (/(^|\s)#|:$|^\s*-$/.test(before)) return undefined;
  const opener = [...before.matchAll(OPENER)].at(-1);
  const lead = before.slice(0, (opener?.index ?? 0) + (opener?.[0].length ?? 0));
  const quote = /^["']?/.exec(before.slice(lead.length))?.[0] ?? "";
  const start = lineStart + lead.length + quote.length;
  const end = offset + (REST_OF_WORD.exec(text.slice(offset).split(/\r?\n/, 1)[0] ?? "")?.[0].length ?? 0);
  const after = text.slice(text.startsWith(quote, end) ? end + quote.length : end);

  const hasColon = /^ *:/.test(after);
  const startsLine = /^[\s-]*$/.test(lead);
  const mark = startsLine && !hasColon ? `${MARK}: ` : MARK;
  const { document } = inspectYaml(text.slice(0, lineStart) + lead + mark + after);
  const word = [...wordsIn(document.contents)].find(({ node }) => node.value === MARK);
  if (!word) return undefined;

  const cursor = { range: { start, end }, typed: text.slice(start, offset), quoted: quote !== "" };
  if (!word.isKey) return { ...cursor, value: word.path };
  const map = word.path.slice(0, -1);
  const alone = startsLine && !hasColon && word.siblings.length === 1 && typeof map.at(-1) === "number";
  return { ...cursor, key: { map, taken: word.siblings, hasColon }, value: alone ? map : undefined };
}
