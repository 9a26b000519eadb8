/**
 * Calls an API that editors built on VS Code may lack or refuse, such as language models or the Testing view. Everything
 * else must still work there, so the result is then `undefined`.
 */
export function ifSupported<T>(call: () => T): T | undefined {
  try {
    return call();
  } catch {
    return undefined;
  }
}
