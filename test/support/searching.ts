import { project } from "./project";
import { BINS, binOf, parcelsIn, rule } from "./sorting-task";

/** What several tests of the search share. */

export const ALL_RULES = `${rule("green")} ${rule("blue")}`;
export const fence = (text, why = "It adds a rule for a bin.") => `\`\`\`\n${text}\n\`\`\`\nWhy: ${why}`;
export const candidatesOf = ({ view }) => [...view.candidates.values()];
export const winnerOf = ({ view }) => view.candidates.get(view.searched.winner);
export const reflectionsOf = ({ endpoint }) => endpoint.requests.filter(({ role }) => role === "reflector");

/** Gets a bin right if the prompt shows an example of it, and otherwise says "red". */
export function learnsFromExamples({ text }) {
  const bin = binOf(parcelsIn(text).at(-1));
  return text.includes(`Output: ${bin}`) ? bin : BINS[0];
}

export async function optimized(options, run) {
  const user = await project(options);
  const { view, folder } = await user.optimize(run);
  return { ...user, view, folder };
}
