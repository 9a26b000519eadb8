import { readFileSync, statSync } from "node:fs";
import { LARGEST_BYTES } from "./files";
import { type PromptSign, signIn } from "./prefilter";

/** A file that was read as UTF-8 without checking its encoding, and searched for signs of prompts. */
export interface FileScan {
  source: string;
  modified: number;
  sign: PromptSign | undefined;
  /**
   * Whether `source` can be trusted. Otherwise `readTextFile` must decode the file, or report what is wrong with it.
   */
  plain: boolean;
}

export function scanFile(file: string): FileScan {
  try {
    const { size, mtimeMs: modified } = statSync(file);
    if (size > LARGEST_BYTES) return { source: "", modified, sign: undefined, plain: true };
    const source = readFileSync(file, "utf8");
    const encoded = /^\uFEFF|coding[:=]/.test(source.slice(0, 500)) || source.includes("\uFFFD");
    const sign = signIn(file, source);
    // Signs are nearly all ASCII, so they show in any encoding but UTF-16.
    return { source, modified, sign, plain: !source.includes("\0") && !(encoded && sign) };
  } catch {
    return { source: "", modified: 0, sign: undefined, plain: false };
  }
}
