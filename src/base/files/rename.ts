import { rename } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { codeOf } from "../problem";

const WAITS_MS = [10, 20, 50, 100, 200, 400, 800, 1600];

/** Whether an error may mean that another program has the file open. Windows gives the same codes for a lack of rights. */
export function mayBeInUse(error: unknown, platform: NodeJS.Platform = process.platform): boolean {
  const code = codeOf(error);
  return code === "EBUSY" || (platform === "win32" && (code === "EPERM" || code === "EACCES"));
}

/** Windows cannot rename or replace an open file, and a virus scanner opens each new one for a moment. So this retries. */
export async function renameWhenFree(
  from: string,
  to: string,
  { platform = process.platform, wait = sleep }: { platform?: NodeJS.Platform; wait?(ms: number): Promise<void> } = {},
): Promise<void> {
  for (const ms of WAITS_MS) {
    try {
      return await rename(from, to);
    } catch (error) {
      if (!mayBeInUse(error, platform)) throw error;
      await wait(ms);
    }
  }
  await rename(from, to);
}
