import { readFileSync } from "node:fs";
import path from "node:path";
import glob from "fast-glob";

export const ROOT = path.join(__dirname, "../..");

/** Every page that a user reads, by its path from the repository's root. */
export const PAGES = glob.sync(["README.md", "docs/**/*.md", "examples/README.md"], { cwd: ROOT }).sort();

export function read(file: string): string {
  return readFileSync(path.join(ROOT, file), "utf8");
}

const FENCE = /^ *```(\w*)\n([\s\S]*?)^ *```$/gm;

export function codeBlocks(markdown: string, language: string): string[] {
  return [...markdown.matchAll(FENCE)].filter((match) => match[1] === language).map((match) => match[2]);
}

export function withoutCodeBlocks(markdown: string): string {
  return markdown.replace(FENCE, "");
}
