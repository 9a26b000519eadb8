import { isUtf8 } from "node:buffer";
import { createReadStream } from "node:fs";
import iconv from "iconv-lite";
import { unlessBroken } from "../problem";
import { decodeText, wideEncodingOf } from "./text-file";

const PIECE_BYTES = 256 * 1024;
/** Stands for a line whose bytes could not be decoded. */
export const UNDECODED = "\0";

/** A file's text in pieces, with LF line ends. Its encoding is told as `decodeText` tells it, line by line. */
export async function* textPieces(file: string, encoding: string | undefined): AsyncGenerator<string> {
  let wide: ReturnType<typeof iconv.getDecoder> | false | undefined;
  let held: Buffer = Buffer.alloc(0);
  let afterReturn = false;
  const withLineFeeds = (text: string): string => {
    const own = afterReturn && text.startsWith("\n") ? text.slice(1) : text;
    if (text !== "") afterReturn = text.endsWith("\r");
    return own.includes("\r") ? own.replace(/\r\n?/g, "\n") : own;
  };
  const decoded = (bytes: Buffer): string =>
    isUtf8(bytes)
      ? bytes.toString()
      : bytes
          .toString("latin1")
          .split("\n")
          .map((line) => decodedLine(Buffer.from(line, "latin1"), file, encoding))
          .join("\n");

  for await (const chunk of createReadStream(file, { highWaterMark: PIECE_BYTES }) as AsyncIterable<Buffer>) {
    if (wide === undefined) {
      const name = wideEncodingOf(chunk);
      wide = name !== undefined && iconv.encodingExists(name) && iconv.getDecoder(name);
    }
    if (wide) {
      yield withLineFeeds(wide.write(chunk));
      continue;
    }
    const bytes = Buffer.concat([held, chunk]);
    // No character of any code page goes on past a line end, a quote or a space.
    const end = bytes.lastIndexOf(0x0a) + 1 || bytes.findLastIndex((byte) => byte < 0x30) + 1;
    held = bytes.subarray(end);
    yield withLineFeeds(decoded(bytes.subarray(0, end)));
  }
  yield withLineFeeds(decoded(held));
}

function decodedLine(bytes: Buffer, file: string, encoding: string | undefined): string {
  try {
    return decodeText(bytes, file, { encoding }).text;
  } catch (error) {
    return unlessBroken(error) ?? UNDECODED;
  }
}
