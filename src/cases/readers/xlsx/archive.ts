import { SaxesParser } from "saxes";
import { type Entry, fromBufferPromise } from "yauzl";
import { readBytes } from "../../../base/files/text-file";
import { LIMITS, TOO_DEEP } from "../../../base/limits";
import { Problem } from "../../../base/problem";
import { bytes } from "../../../base/text/wording";

export type Attributes = Record<string, string | undefined>;

/** Elements are named without their namespace prefix, which differs between writers. */
export interface XmlVisitor {
  open?(name: string, attributes: Attributes, parent: string | undefined): void;
  close?(name: string, text: string, parent: string | undefined): void;
}

/** Streams one of the XML files in a workbook's zip archive. A file that is not there is empty. */
export type Archive = (name: string | undefined, visitor: XmlVisitor) => Promise<void>;

export async function openArchive(file: string): Promise<Archive> {
  const zip = await fromBufferPromise(await readBytes(file, LIMITS.dataBytes), { lazyEntries: true });
  const entries = new Map<string, Entry>();
  for await (const entry of zip.eachEntry()) entries.set(entry.fileName.toLowerCase(), entry);
  let unzipped = 0;

  return async (name, visitor) => {
    const entry = entries.get(name?.toLowerCase() ?? "");
    if (!entry) return;
    // The stream fails as soon as it passes the size that the archive states, so that size can be trusted.
    unzipped += entry.uncompressedSize;
    if (unzipped > LIMITS.dataBytes) {
      const reason = `The workbook unzips to over ${bytes(LIMITS.dataBytes)}, which is the limit. Use a sample of it.`;
      throw new Problem(reason, { file });
    }
    const parser = parserFor(visitor, file);
    for await (const chunk of (await zip.openReadStreamPromise(entry)).setEncoding("utf8")) parser.write(chunk);
    parser.close();
  };
}

function parserFor({ open, close }: XmlVisitor, file: string): SaxesParser {
  const parser = new SaxesParser({ position: false, xmlns: false });
  const names: string[] = [];
  let text = "";
  const collect = (more: string): void => {
    text += more;
  };
  parser.on("text", collect);
  parser.on("cdata", collect);
  parser.on("opentag", ({ name, attributes }) => {
    const local = name.slice(name.indexOf(":") + 1);
    open?.(local, attributes, names.at(-1));
    if (names.push(local) > LIMITS.nesting) throw new Problem(TOO_DEEP, { file });
    text = "";
  });
  parser.on("closetag", () => {
    const name = names.pop() ?? "";
    close?.(name, text, names.at(-1));
  });
  return parser;
}
