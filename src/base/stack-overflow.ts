/** V8 gives a stack overflow no class or code of its own, so only its message tells it from another `RangeError`. */
export function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes("call stack");
}
