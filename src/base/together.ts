/** Like `Promise.all`, but waits for every task even when one fails, so that no paid work is left unrecorded. */
export async function together<T>(tasks: readonly Promise<T>[]): Promise<T[]> {
  return (await Promise.allSettled(tasks)).map((outcome) => {
    if (outcome.status === "rejected") throw outcome.reason;
    return outcome.value;
  });
}
