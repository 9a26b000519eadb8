import { digest } from "../../base/digest";
import type { Location } from "../../base/problem";
import { loadSuite } from "../../suite/load";
import type { CallContext } from "../call-context";

const LABEL_CHARACTERS = 100;

/** A case as the Testing view lists it. */
export interface ListedCase {
  id: number;
  /** Made from the case's input, so that the case keeps its last result when rows are added above it. */
  key: string;
  label: string;
  location: Location;
}

export const calls = ({ defaults: { trusted } }: CallContext) => ({
  /** Where a run's case is now. Rows may have been added since, so it is known by its input, if the run has that. */
  async locateCase(suite: string, id: number, input: string | undefined): Promise<Location | undefined> {
    const { cases } = await loadSuite(suite, { trusted });
    const alike = cases.filter((each) => (input === undefined ? each.id === id : each.input === input));
    return alike.sort((a, b) => Math.abs(a.id - id) - Math.abs(b.id - id))[0]?.location;
  },

  async listCases(suite: string): Promise<ListedCase[]> {
    const { cases } = await loadSuite(suite, { trusted });
    const seen = new Map<string, number>();
    return cases.map(({ id, input, location }) => {
      const key = digest(input).slice(0, 12);
      seen.set(key, (seen.get(key) ?? 0) + 1);
      return { id, key: `${key}-${seen.get(key)}`, label: labelOf(input) || `Case ${id + 1}`, location };
    });
  },
});

function labelOf(input: string): string {
  const start = input
    .slice(0, 4 * LABEL_CHARACTERS)
    .replace(/\s+/g, " ")
    .trim();
  return [...start].slice(0, LABEL_CHARACTERS).join("");
}
