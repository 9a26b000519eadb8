import { findInSource } from "../../../src/prompts/finders";
import type { Found } from "../../../src/prompts/found";

/** Each prompt as `name`, with its role and its turn in a conversation where it has them. */
export async function promptsIn(file: string, source: string): Promise<string[]> {
  const all = (await findInSource(file, source)) ?? [];
  return all
    .filter(({ kind }) => kind === "prompt")
    .map(({ name, role, conversation }) =>
      [name, role, conversation && `${conversation.name}:${conversation.turn}`].filter(Boolean).join(" "),
    );
}

export async function named(file: string, source: string, name: string): Promise<Found> {
  const all = (await findInSource(file, source)) ?? [];
  const found = all.find((each) => each.name === name);
  if (!found) throw new Error(`No ${name} among ${all.map((each) => each.name).join(", ")} in:\n${source}`);
  return found;
}
