import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import path from "node:path";
import { readBytes } from "../../base/files/text-file";
import { type Location, messageOf, Problem } from "../../base/problem";
import type { Attachment, Row } from "../../cases/case";
import { resolvePath } from "../../prompts/place";
import { storeFor } from "../../runs/store";
import { isInside } from "../paths";
import type { SuiteFile } from "../schema/parse";

/** Images and PDFs among a case's values. */

const NAMED = /^file:\/\/(.+\.(?:png|jpe?g|gif|webp|pdf))$/i;
/** The largest file that the major providers accept. */
const MOST_BYTES = 20e6;
const PDF = "application/pdf";
const SIGNATURES: [RegExp, string][] = [
  [/^\x89PNG/, "image/png"],
  [/^\xff\xd8\xff/, "image/jpeg"],
  [/^GIF8/, "image/gif"],
  [/^RIFF.{4}WEBP/s, "image/webp"],
  [/%PDF-/, PDF],
];

/**
 * Replaces each file that these columns name with a placeholder mark, and attaches the file. With `vision: false`, a
 * PDF is replaced with its text instead.
 */
export async function withAttachments(suite: SuiteFile, rows: Row[], columns: readonly string[]): Promise<Row[]> {
  const { files: declared = [] } = suite.settings;
  const pathIn = ({ values }: Row, column: string): string | undefined => {
    const value = values[column];
    if (typeof value !== "string") return undefined;
    return declared.includes(column) ? value.trim().replace(/^file:\/\//, "") || undefined : NAMED.exec(value)?.[1];
  };
  if (!rows.some((row) => columns.some((column) => pathIn(row, column)))) return rows;

  const read = new Map<string, Attachment | string>();
  const result: Row[] = [];
  for (const row of rows) {
    const [values, files]: [Row["values"], Attachment[]] = [{ ...row.values }, []];
    for (const column of columns) {
      const spelled = pathIn(row, column);
      if (spelled === undefined) continue;
      const file = fileFor(spelled, suite, row.location);
      const content = read.get(file) ?? (await contentOf(file, suite.settings.vision));
      read.set(file, content);
      values[column] = typeof content === "string" ? content : content.mark;
      if (typeof content !== "string" && !files.includes(content)) files.push(content);
    }
    result.push({ ...row, values, files: files.length > 0 ? files : undefined });
  }
  return result;
}

/** A data file often comes from elsewhere, and must not have Burnish send a file from outside the project. */
function fileFor(spelled: string, suite: SuiteFile, location: Location): string {
  const file = [location.file, suite.file].map((beside) => resolvePath(path.dirname(beside), spelled)).find(existsSync);
  if (!file)
    throw new Problem(`There is no file ${spelled}. Correct the path, which is relative to this file.`, location);
  if (isInside(path.dirname(storeFor(suite.file)), file)) return file;
  throw new Problem(`${spelled} is outside the project, so it is not sent. Copy it into the project.`, location);
}

async function contentOf(file: string, vision: boolean): Promise<Attachment | string> {
  const bytes = await readBytes(file, MOST_BYTES);
  const mime = SIGNATURES.find(([start]) => start.test(bytes.toString("latin1", 0, 1024)))?.[1];
  if (!mime) throw new Problem("This is not a PNG, JPEG, GIF, WebP or PDF. Convert it to one.", { file });
  const digest = createHash("sha256").update(bytes).digest("hex");
  if (vision)
    return { mark: `[${mime === PDF ? "pdf" : "image"}#0${digest.slice(0, 7)}]`, mime, digest, from: { path: file } };
  if (mime !== PDF)
    throw new Problem(
      'This is an image, and the suite says "vision: false". Use a model that sees, or leave its case out.',
      { file },
    );

  const { extractText } = await import("unpdf");
  const { text } = await extractText(new Uint8Array(bytes)).catch((error: unknown) => {
    throw new Problem(
      `This PDF cannot be read: ${messageOf(error).replace(/\.$/, "")}. Save it again, with no password.`,
      { file },
    );
  });
  const words = text.join("\n\n").trim();
  if (words === "")
    throw new Problem("This PDF holds no text, as a scan does not. Use a model that sees, or run it through OCR.", {
      file,
    });
  return words;
}
