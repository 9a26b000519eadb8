/** Like `Promise.all`, but waits for every task even when one fails, so that no paid work is left unrecorded. */
export async function together<T>(tasks: readonly Promise<T>[]): Promise<T[]> {
  return (await Promise.allSettled(tasks)).map((outcome) => {
    if (outcome.status === "rejected") throw outcome.reason;
    return outcome.value;
  });
}

/**
 * Runs `task` for each index below `count`, in order, with at most `concurrency` running at once. Every task runs even
 * if one fails, and the error of the lowest index is thrown at the end.
 */
export async function inLanes(
  count: number,
  concurrency: number,
  task: (at: number) => Promise<unknown>,
): Promise<void> {
  let next = 0;
  let first: { at: number; error: unknown } | undefined;
  const worker = async (): Promise<void> => {
    for (let at = next++; at < count; at = next++) {
      try {
        await task(at);
      } catch (error) {
        if (!first || at < first.at) first = { at, error };
      }
    }
  };
  await Promise.all(Array.from({ length: Math.min(count, concurrency) }, worker));
  if (first) throw first.error;
}
