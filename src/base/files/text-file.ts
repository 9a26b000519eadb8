import { isAscii, isUtf8 } from "node:buffer";
import { createReadStream } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import iconv from "iconv-lite";
import { LIMITS } from "../limits";
import { codeOf, messageOf, Problem } from "../problem";
import { bytes } from "../text/wording";
import { implausibleOffset } from "./code-page";

/** A file's text, with what it takes to write the same bytes again. */
export interface TextFile {
  text: string;
  encoding: string;
  byteOrderMark: boolean;
}

export interface Decoding {
  /** The encoding to use for a file whose bytes do not show theirs. */
  encoding?: string;
  /** The advice to give the user when the encoding cannot be detected. */
  fix?: string;
}

const BYTE_ORDER_MARKS: [string, Buffer][] = [
  ["utf-8", Buffer.from([0xef, 0xbb, 0xbf])],
  ["utf-16le", Buffer.from([0xff, 0xfe])],
  ["utf-16be", Buffer.from([0xfe, 0xff])],
];

export async function readTextFile(file: string): Promise<TextFile> {
  const content = await readBytes(file, LIMITS.sourceBytes);
  const read = decodeText(content, file, { encoding: declaredEncoding(content) });
  // Some code pages have two byte sequences for one character, and writing the file back would swap them.
  if (read.encoding !== "utf-8" && !encodeText(read)?.equals(content)) {
    throw new Problem(`This ${read.encoding} text could not be written back as it is. Save it as UTF-8.`, { file });
  }
  return read;
}

export async function readBytes(file: string, limit: number): Promise<Buffer> {
  try {
    const found = await stat(file);
    if (found.size <= limit) {
      // A pipe has no size until it has been read.
      const content = await (found.isFile() ? readFile(file) : buffer(createReadStream(file, { end: limit })));
      if (content.length <= limit) return content;
    }
  } catch (error) {
    const code = codeOf(error);
    if (code === "ENOENT" || code === "ENOTDIR") throw new Problem("There is no such file. Check the path.", { file });
    if (code === "EBUSY") throw new Problem("Another program has locked this file. Close it there.", { file });
    if (code === "EISDIR") throw new Problem("This is a folder. Name a file in it.", { file });
    throw new Problem(`Cannot read the file: ${messageOf(error)}. Check that you may read it.`, { file });
  }
  throw new Problem(`The file is over ${bytes(limit)}, the limit for its kind. Use a smaller one.`, { file });
}

/** Python and Ruby name an encoding in a comment on one of their first two lines. */
function declaredEncoding(content: Buffer): string | undefined {
  const name = /^(?:.*\r?\n)?[ \t]*#.*?coding[:=][ \t]*([\w.-]+)/.exec(content.toString("latin1", 0, 500))?.[1];
  return name !== undefined && !/^utf/i.test(name) && iconv.encodingExists(name) ? name : undefined;
}

export function decodeText(content: Buffer, file: string, decoding: Decoding = {}): TextFile {
  const { encoding: named, fix = "Save the file as UTF-8." } = decoding;
  if (named !== undefined && !iconv.encodingExists(named)) {
    const known = "windows-1250, windows-1251, windows-1252, macintosh, shift_jis, gbk or euc-kr";
    throw new Problem(`There is no encoding "${named}". Use a name such as ${known}.`, { file });
  }
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => content.subarray(0, mark.length).equals(mark));
  const body = content.subarray(marked?.[1].length ?? 0);
  const shown = marked?.[0] ?? shownEncoding(body) ?? named;
  const encoding = shown ?? (isAscii(body) ? "utf-8" : "windows-1252");
  const text = iconv.decode(body, encoding, { stripBOM: false });

  const refuse = (offset: number, reason: string): void => {
    if (offset >= 0) throw new Problem(reason, { file, line: lineAt(text, offset) });
  };
  refuse(text.indexOf("\0"), "There is a NUL character here, so this is not a text file. Save it as UTF-8 text.");
  if (shown === undefined && encoding !== "utf-8") {
    refuse(implausibleOffset(text), `The text here is not UTF-8, and its encoding cannot be detected. ${fix}`);
  } else if (encoding === "utf-8" ? !isUtf8(body) : !encoding.startsWith("utf-16")) {
    refuse(text.indexOf("\uFFFD"), `The text here is not ${encoding}. ${fix}`);
  }
  return { text, encoding, byteOrderMark: marked !== undefined };
}

/** Which UTF-16 a file is in, if any, by its first bytes. */
export function wideEncodingOf(head: Buffer): string | undefined {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => head.subarray(0, mark.length).equals(mark));
  const encoding = marked?.[0] ?? shownEncoding(head.subarray(0, 4000));
  return encoding?.startsWith("utf-16") ? encoding : undefined;
}

/** The encoding of bytes that have no byte-order mark, if they leave no doubt about it. */
function shownEncoding(body: Buffer): string | undefined {
  const head = body.subarray(0, 4000);
  const zeros = (parity: number): number => head.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  // One stray NUL does not make UTF-16.
  if (body.length % 2 === 0 && Math.max(even, odd) > Math.max(4 * Math.min(even, odd), head.length / 50, 1)) {
    return odd > even ? "utf-16le" : "utf-16be";
  }
  return !isAscii(body) && isUtf8(body) ? "utf-8" : undefined;
}

/** The bytes of a text in a file's encoding, or `undefined` if the encoding lacks one of its characters. */
export function encodeText({ text, encoding, byteOrderMark }: TextFile): Buffer | undefined {
  const body = iconv.encode(text, encoding);
  if (iconv.decode(body, encoding, { stripBOM: false }) !== text) return undefined;
  const mark = byteOrderMark ? BYTE_ORDER_MARKS.find(([name]) => name === encoding)?.[1] : undefined;
  return mark ? Buffer.concat([mark, body]) : body;
}

/** The line, from 1, that holds an offset. */
export function lineAt(text: string, offset: number): number {
  return (text.slice(0, offset).match(/\r\n?|\n/g)?.length ?? 0) + 1;
}

/** A file's text as the user sees it: an editor's unsaved one, or else what is saved. */
export async function currentText(file: string, unsaved: ReadonlyMap<string, string> | undefined): Promise<string> {
  return unsaved?.get(file) ?? (await readTextFile(file)).text;
}
