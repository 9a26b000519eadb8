import * as z from "zod";
import { Problem } from "../../base/problem";
import { openFile } from "../workbench/documents";
import type { Services } from "../services";
import { showSheet } from "../show";

/** What a lens or an item of the Prompts view hands to a command. A name holds through edits, as an offset would not. */
const argumentSchema = z.object({
  prompt: z.object({ file: z.string(), name: z.string(), kind: z.enum(["prompt", "schema"]) }),
});
export type NamesPrompt = z.infer<typeof argumentSchema>;
export type NamedPrompt = NamesPrompt["prompt"];

export function promptIn(argument: unknown): NamedPrompt | undefined {
  return argumentSchema.safeParse(argument).data?.prompt;
}

export async function showPrompt({ inspector }: Services, argument: unknown): Promise<void> {
  const prompt = promptIn(argument);
  if (!prompt) return;
  const open = await openFile(prompt.file);
  const sightings = await inspector.ask((api) => api.listPrompts(open, undefined));
  const spot = sightings.find(({ name, kind }) => name === prompt.name && kind === prompt.kind)?.spot;
  if (!spot) throw new Problem(`"${prompt.name}" is not in this file any more. Save it to update the list.`, prompt);
  await showSheet(spot.uri, spot.start);
}
