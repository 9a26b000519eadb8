import path from "node:path";
import type { Location } from "../../base/problem";
import { count } from "../../base/text/wording";
import { relativePath } from "../../prompts/place";

/** Collects what an import could not honour. A message that repeats, even for a thousand cases, becomes one line. */
export class ImportNotices {
  private readonly places = new Map<string, Set<string>>();

  constructor(private readonly suiteFile: string) {}

  add({ file, line }: Location, message: string): void {
    const place = `${relativePath(path.dirname(this.suiteFile), file)}:${line ?? 1}`;
    this.places.set(message, (this.places.get(message) ?? new Set<string>()).add(place));
  }

  lines(): string[] {
    return [...this.places].map(([message, [first, ...others]]) => {
      const more = others.length > 0 ? ` (and ${count(others.length, "more place")})` : "";
      return `${first}${more}: ${message}`;
    });
  }
}
