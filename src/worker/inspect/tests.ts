import { digest } from "../../base/digest";
import { loadSuite } from "../../suite/load";
import type { TestCase } from "../protocol";

const LABEL_CHARACTERS = 100;

/** A suite's cases as tests. A key goes by content, so a case keeps its last result when rows are added above it. */
export async function listTests(file: string, trusted: boolean): Promise<TestCase[]> {
  const { cases } = await loadSuite(file, { trusted });
  const seen = new Map<string, number>();
  return cases.map(({ id, input, location }) => {
    const key = digest(input).slice(0, 12);
    seen.set(key, (seen.get(key) ?? 0) + 1);
    const label = [
      ...input
        .slice(0, 4 * LABEL_CHARACTERS)
        .replace(/\s+/g, " ")
        .trim(),
    ]
      .slice(0, LABEL_CHARACTERS)
      .join("");
    return { id, key: `${key}-${seen.get(key)}`, label: label || `Case ${id + 1}`, location };
  });
}
