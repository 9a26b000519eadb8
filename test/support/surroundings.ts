/** What a run finds around it: a trusted folder, and a user who agrees. */
export const surroundingsWith = (changes) => ({
  env: {},
  fetch,
  signal: new AbortController().signal,
  defaults: { model: undefined, baseUrl: undefined, trusted: true },
  allowDownload: undefined,
  onDownload() {},
  confirm: async () => true,
  onEvent() {},
  ...changes,
});

/** Surroundings in which the user presses Stop once so many calls have been answered. */
export function stopAfter(calls) {
  const stop = new AbortController();
  let seen = 0;
  return { signal: stop.signal, onEvent: (event) => event.type === "call" && ++seen === calls && stop.abort() };
}
