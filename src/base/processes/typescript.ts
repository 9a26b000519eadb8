import { readFileSync, statSync } from "node:fs";
import path from "node:path";

const TYPED = /\.[cm]?ts$/;
const ENDINGS = ["", ".ts", ".mts", ".cts", "/index.ts"];

/** A TypeScript file as CommonJS, with those that it imports by a relative path. Types are dropped, not checked. */
export async function compiledFrom(entry: string): Promise<Record<string, string>> {
  const sources: Record<string, string> = {};
  const files = new Set(TYPED.test(entry) ? [entry] : []);
  for (const file of files) {
    const { transform } = await import("sucrase");
    const { code } = transform(readFileSync(file, "utf8"), {
      transforms: ["typescript", "imports"],
      filePath: file,
      disableESTransforms: true,
    });
    sources[file] = code;
    for (const [, name = ""] of code.matchAll(/require\(['"](\.[^'"]*)['"]\)/g)) {
      const base = path.resolve(path.dirname(file), name.replace(/\.[cm]?js$/, ""));
      const found = ENDINGS.map((ending) => path.normalize(base + ending)).find(
        (each) => TYPED.test(each) && statSync(each, { throwIfNoEntry: false })?.isFile(),
      );
      if (found) files.add(found);
    }
  }
  return sources;
}
