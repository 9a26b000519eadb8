import { textPieces } from "../../base/files/text-stream";
import { LIMITS } from "../../base/limits";
import { Problem } from "../../base/problem";
import { bytes } from "../../base/text/wording";

/** The text of one JSON value of a file, and the line on which it starts. */
export interface JsonRecord {
  text: string;
  line: number;
}

interface Splitter {
  /** The records that end in this piece of the file. */
  take(piece: string): JsonRecord[];
  /** The record that has begun and not ended. */
  open: JsonRecord;
}

/** A first line that opens a list, or an object that goes on below. */
const SPANS_LINES = /^\s*(?:\[|\{(?:[^\n]*[[{])?[ \t]*\n\s)/;

/** Streams the lines of JSON Lines, the items of a JSON list, or objects that follow each other in any layout. */
export async function* jsonRecords(file: string, encoding: string | undefined): AsyncGenerator<JsonRecord[]> {
  let splitter: Splitter | undefined;
  for await (const piece of textPieces(file, encoding)) {
    splitter ??= SPANS_LINES.test(piece) ? byBrackets() : byLines();
    yield splitter.take(piece);
    if (splitter.open.text.length > LIMITS.recordCharacters)
      throw new Problem(`This record is over ${bytes(LIMITS.recordCharacters)}. Export one call on each line.`, {
        file,
        line: splitter.open.line,
      });
  }
  if (splitter?.open.text.trim()) yield [splitter.open];
}

/** A broken line costs only itself. */
function byLines(): Splitter {
  const open = { text: "", line: 1 };
  const take = (piece: string): JsonRecord[] => {
    const lines = piece.split("\n");
    lines[0] = open.text + lines[0];
    open.text = lines.pop() ?? "";
    return lines.map((text) => ({ text: text.trim(), line: open.line++ })).filter(({ text }) => text !== "");
  };
  return { take, open };
}

function byBrackets(): Splitter {
  const open = { text: "", line: 1 };
  let [line, depth, isQuoted, isEscaped] = [1, 0, false, false];
  const take = (piece: string): JsonRecord[] => {
    const records: JsonRecord[] = [];
    let start = 0;
    for (let at = 0; at < piece.length; at++) {
      const character = piece[at];
      if (character === "\n") line++;
      if (isEscaped) isEscaped = false;
      else if (isQuoted) [isEscaped, isQuoted] = [character === "\\", character !== '"' && character !== "\n"];
      else if (character === '"') isQuoted = true;
      else if (character === "{" && depth++ === 0) [start, open.line] = [at, line];
      else if (character === "}" && depth > 0 && --depth === 0) {
        records.push({ text: open.text + piece.slice(start, at + 1), line: open.line });
        open.text = "";
      }
    }
    if (depth > 0) open.text += piece.slice(start);
    return records;
  };
  return { take, open };
}
