const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** A signal looks through all its listeners to add or remove one, which with thousands of calls in flight is most of the work. */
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

/** Gives `work` a controller of its own that aborts with any of the sources. Rejects at once if one has aborted. */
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

/** Aborts `work` with the error that `late` gives, once the seconds are up. It rejects with the reason for an abort. */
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
