import { project } from "./project";
import { rule } from "./sorting-task";

// What several tests of the search share.

export const ALL_RULES = `${rule("green")} ${rule("blue")}`;
export const candidatesOf = ({ view }) => [...view.candidates.values()];
export const winnerOf = ({ view }) => view.candidates.get(view.searched.winner);
export const reflectionsOf = ({ endpoint }) => endpoint.requests.filter(({ role }) => role === "reflector");

export async function optimized(options, run) {
  const user = await project(options);
  const { view, folder } = await user.optimize(run);
  return { ...user, view, folder };
}
