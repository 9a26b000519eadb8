/** A shell with a trusted folder and a user who agrees. `changes` replace members of its platform or its interaction. */
export function surroundingsWith({
  allow,
  confirm,
  goOn,
  approve,
  allowDownload,
  onDownload,
  report,
  onEvent,
  ...platform
} = {}) {
  return {
    platform: {
      env: {},
      fetch,
      signal: new AbortController().signal,
      defaults: { model: undefined, baseUrl: undefined, trusted: true },
      ...platform,
    },
    interaction: { allow, confirm, goOn, approve, allowDownload, onDownload, report, onEvent },
  };
}

/** Changes to a shell, by which the user presses Stop once so many calls have been answered. */
export function stopAfter(calls) {
  const stop = new AbortController();
  let seen = 0;
  return { signal: stop.signal, onEvent: (event) => event.type === "call" && ++seen === calls && stop.abort() };
}
