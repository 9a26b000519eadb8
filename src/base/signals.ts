const LONGEST_TIMER_MS = 2 ** 31 - 1;

/**
 * The controllers that abort with each signal. They share one listener, because a signal scans all its listeners to add
 * or remove one, which is most of the work when thousands of calls are in flight.
 */
const followers = new WeakMap<AbortSignal, Set<AbortController>>();

function followersOf(source: AbortSignal): Set<AbortController> {
  const known = followers.get(source);
  if (known) return known;
  const all = new Set<AbortController>();
  followers.set(source, all);
  source.addEventListener("abort", () => {
    for (const follower of all) follower.abort(source.reason);
  });
  return all;
}

/** Runs `work` with a controller that aborts when any source does. Rejects at once if a source has already aborted. */
export async function withEither<T>(
  sources: readonly AbortSignal[],
  work: (linked: AbortController) => Promise<T>,
): Promise<T> {
  for (const source of sources) source.throwIfAborted();
  const linked = new AbortController();
  for (const source of sources) followersOf(source).add(linked);
  try {
    return await work(linked);
  } finally {
    for (const source of sources) followersOf(source).delete(linked);
  }
}

/**
 * Runs `work`, and aborts it with `timeoutError()` after `seconds`. After any abort, rejects with the abort's reason.
 */
export function withinSeconds<T>(
  seconds: number,
  signal: AbortSignal,
  work: (signal: AbortSignal) => Promise<T>,
  timeoutError: () => Error,
): Promise<T> {
  return withEither([signal], async (linked) => {
    const timer = setTimeout(() => linked.abort(timeoutError()), Math.min(seconds * 1000, LONGEST_TIMER_MS));
    try {
      return await work(linked.signal);
    } catch (error) {
      throw linked.signal.aborted ? linked.signal.reason : error;
    } finally {
      clearTimeout(timer);
    }
  });
}
