import { isUtf8 } from "node:buffer";
import { readFile, stat } from "node:fs/promises";
import iconv from "iconv-lite";
import { codeOf, messageOf, Problem } from "./problem";

export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "windows-1252";

/** A file's text, with what it takes to write the same bytes again. */
export interface TextFile {
  text: string;
  encoding: Encoding;
  byteOrderMark: boolean;
}

const MARKS: [Encoding, Buffer][] = [
  ["utf-8", Buffer.from([0xef, 0xbb, 0xbf])],
  ["utf-16le", Buffer.from([0xff, 0xfe])],
  ["utf-16be", Buffer.from([0xfe, 0xff])],
];
const MAX_BYTES = 500e6;

export async function readTextFile(file: string): Promise<TextFile> {
  return decodeText(await readBytes(file), file);
}

async function readBytes(file: string): Promise<Buffer> {
  try {
    if ((await stat(file)).size > MAX_BYTES) throw new Error("it is over 500 MB; use a smaller file");
    return await readFile(file);
  } catch (error) {
    const code = codeOf(error);
    if (code === "ENOENT" || code === "ENOTDIR") throw new Problem("There is no such file. Check the path.", { file });
    if (code === "EISDIR") throw new Problem("This is a folder. Name a file in it.", { file });
    throw new Problem(`Cannot read the file: ${messageOf(error)}.`, { file });
  }
}

export function decodeText(content: Buffer, file: string): TextFile {
  const marked = MARKS.find(([, mark]) => content.subarray(0, mark.length).equals(mark));
  const body = content.subarray(marked?.[1].length ?? 0);
  const encoding = marked?.[0] ?? unmarkedEncoding(body);
  const text = iconv.decode(body, encoding, { stripBOM: false });
  if (text.includes("\0")) throw new Problem("This is not a text file. Save it as UTF-8 text.", { file });
  const doubt = doubtfulOffset(text, encoding, body);
  if (doubt >= 0) {
    throw new Problem("The text here is not UTF-8, and its encoding cannot be told. Save the file as UTF-8.", {
      file,
      line: lineAt(text, doubt),
    });
  }
  return { text, encoding, byteOrderMark: marked !== undefined };
}

function unmarkedEncoding(body: Buffer): Encoding {
  const zeros = (parity: number): number =>
    body.subarray(0, 4000).filter((b, at) => b === 0 && at % 2 === parity).length;
  if (zeros(1) > 4 * zeros(0)) return "utf-16le";
  if (zeros(0) > 4 * zeros(1)) return "utf-16be";
  return isUtf8(body) ? "utf-8" : "windows-1252";
}

/**
 * Where the decoded text stops being believable, or -1. Any bytes decode as Windows-1252, but other code pages
 * and broken UTF-8 come out as runs of accented letters and symbols that no Western language has.
 */
function doubtfulOffset(text: string, encoding: Encoding, body: Buffer): number {
  if (encoding === "windows-1252") {
    return text.search(/\uFFFD|[À-ÿ]{4}|[ÂÃ][^\0-\x7fÀ-ÿ]|â€|[^\0-\x7f]{6}|\p{L}[³¹¿¥£¼¾¶±]\p{L}|[ƒ‚][^\0-\x7f]/u);
  }
  return encoding === "utf-8" && !isUtf8(body) ? text.indexOf("\uFFFD") : -1;
}

/** The bytes of a text in a file's encoding, or `undefined` if the encoding lacks one of its characters. */
export function encodeText({ text, encoding, byteOrderMark }: TextFile): Buffer | undefined {
  const body = iconv.encode(text, encoding);
  if (iconv.decode(body, encoding, { stripBOM: false }) !== text) return undefined;
  const mark = byteOrderMark ? MARKS.find(([name]) => name === encoding)?.[1] : undefined;
  return mark ? Buffer.concat([mark, body]) : body;
}

/** The line, from 1, that holds an offset. */
export function lineAt(text: string, offset: number): number {
  return (text.slice(0, offset).match(/\r\n?|\n/g)?.length ?? 0) + 1;
}
