import { Redis, type RedisOptions } from "ioredis";
import { digest } from "../../base/digest";
import { codeOf, messageOf, Stopped } from "../../base/problem";
import { shownAddress } from "./address";
import type { Work } from "./protocol";

export const PREFIX = "burnish";
const RECONNECT_MS = 300;

/** A case waits for its calls, so calls and cases have separate queues and separate concurrency. */
export function queueName(suite: string, kind: Work["kind"]): string {
  return `${kind}-${digest(suite)}`;
}

/** Fails at once if Redis cannot be reached. Once connected, the client reconnects for as long as it takes. */
export async function connect(url: string, options: Pick<RedisOptions, "enableOfflineQueue"> = {}): Promise<Redis> {
  const redis = new Redis(url, {
    ...options,
    lazyConnect: true,
    maxRetriesPerRequest: null,
    keepAlive: 10_000,
    retryStrategy: () => RECONNECT_MS,
  });
  let cause: unknown;
  redis.on("error", (error) => {
    cause ??= error;
  });
  try {
    await redis.connect();
    if (cause) throw cause;
    return redis;
  } catch (error) {
    redis.disconnect();
    throw new Stopped(
      `Cannot use the queue at ${shownAddress(url)} (${codeOf(cause) ?? messageOf(cause ?? error)}). Check that Redis is running there. BURNISH_QUEUE can give its address with a password.`,
    );
  }
}
