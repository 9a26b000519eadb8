import { open } from "node:fs/promises";
import { codeOf, messageOf, Problem } from "../../base/problem";

const MAGIC = Buffer.from("GGUF");

/** Finds a wrong file at the start of a run, since the model itself is loaded only on its first call. */
export async function checkGguf(file: string): Promise<void> {
  const valid = await isGguf(file).catch((error: unknown) => {
    const code = codeOf(error);
    if (code === "ENOENT" || code === "ENOTDIR") throw new Problem("There is no such model. Check the path.", { file });
    if (code === "EISDIR") throw new Problem("This is a folder. Name a .gguf file in it.", { file });
    throw new Problem(`Cannot read the model: ${messageOf(error)}. Check that you may read it.`, { file });
  });
  if (!valid) throw new Problem("This is not a GGUF model. Name a chat model's .gguf file.", { file });
}

export async function isGguf(file: string): Promise<boolean> {
  const handle = await open(file);
  try {
    return (await handle.read(Buffer.alloc(MAGIC.length), 0, MAGIC.length, 0)).buffer.equals(MAGIC);
  } finally {
    await handle.close();
  }
}
