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
  work: (either: AbortController) => Promise<T>,
): Promise<T> {
  for (const source of sources) source.throwIfAborted();
  const either = new AbortController();
  for (const source of sources) followersOf(source).add(either);
  try {
    return await work(either);
  } finally {
    for (const source of sources) followersOf(source).delete(either);
  }
}

/** Aborts `work` with the error that `late` gives, once the seconds are up. It rejects with the reason for an abort. */
export function withinSeconds<T>(
  seconds: number,
  signal: AbortSignal,
  work: (signal: AbortSignal) => Promise<T>,
  late: () => Error,
): Promise<T> {
  return withEither([signal], async (either) => {
    const timer = setTimeout(() => either.abort(late()), Math.min(seconds * 1000, LONGEST_TIMER_MS));
    try {
      return await work(either.signal);
    } catch (error) {
      throw either.signal.aborted ? either.signal.reason : error;
    } finally {
      clearTimeout(timer);
    }
  });
}
