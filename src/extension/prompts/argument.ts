import * as z from "zod";
import { Problem } from "../../base/problem";
import type { WorkerApi } from "../../worker/api";
import { openFile } from "../workbench/documents";
import { showDocument } from "../workbench/show";

/** What a lens or an item of the Prompts view hands to a command. A name stays valid through edits, which an offset would not. */
const argumentSchema = z.object({
  prompt: z.object({ file: z.string(), name: z.string(), kind: z.enum(["prompt", "schema"]) }),
});
export type PromptArgument = z.infer<typeof argumentSchema>;
export type NamedPrompt = PromptArgument["prompt"];

/** The file of recorded calls that a lens offers to optimize on. */
export function callsIn(argument: unknown): string | undefined {
  return z.object({ calls: z.string() }).safeParse(argument).data?.calls;
}

export function promptIn(argument: unknown): NamedPrompt | undefined {
  return argumentSchema.safeParse(argument).data?.prompt;
}

export async function showPrompt(worker: WorkerApi, argument: unknown): Promise<void> {
  const prompt = promptIn(argument);
  if (!prompt) return;
  const open = await openFile(prompt.file);
  const locations = await worker.prompts.list(open, undefined);
  const range = locations.find(({ name, kind }) => name === prompt.name && kind === prompt.kind)?.range;
  if (!range) throw new Problem(`"${prompt.name}" is not in this file any more. Save it to update the list.`, prompt);
  await showDocument(range.uri, range.start);
}
