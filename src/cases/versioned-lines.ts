import { appendFile, readFile } from "node:fs/promises";
import type * as z from "zod";
import { cannotWrite } from "../base/files/write-out";
import { Problem } from "../base/problem";
import type { Row } from "./case";
import { noRows, readRows } from "./read-rows";

/** A JSON Lines file that Burnish adds to, and whose every line has the format's version. */
export interface LineFormat<Line> {
  /** Completes "This Burnish reads … of version 1". */
  name: string;
  version: number;
  schema: z.ZodType<Line>;
  /** What a line needs, in a sentence. */
  needs: string;
}

export async function appendLine<Line>({ version }: LineFormat<Line>, file: string, line: Line): Promise<void> {
  const before = await readFile(file, "utf8").catch(() => "");
  const text = `${/[^\n]$/.test(before) ? "\n" : ""}${JSON.stringify({ version, ...line })}\n`;
  await appendFile(file, text).catch((error: unknown) => {
    throw cannotWrite(file, error);
  });
}

export async function readLines<Line>(
  { name, version, schema, needs }: LineFormat<Line>,
  file: string,
): Promise<(Line & Pick<Row, "location">)[]> {
  return (await readRows(file).catch(noRows)).map(({ values, location }) => {
    if (Number(values.version ?? version) !== version)
      throw new Problem(`This Burnish reads ${name} of version ${version}. Update Burnish to use this line.`, location);
    const { data, error } = schema.safeParse(values);
    if (data) return { ...data, location };
    throw new Problem(`"${error?.issues[0]?.path.join(".")}" is missing or wrong. ${needs}`, location);
  });
}
