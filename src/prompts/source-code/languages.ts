export function isPython(file: string): boolean {
  return /\.py[iw]?$/i.test(file);
}

export function isJavaScriptOrTypeScript(file: string): boolean {
  return /\.(?:[cm]?[jt]s|[jt]sx)$/i.test(file);
}

/** The value of a number literal of Python or JavaScript, with or without a sign. `undefined` for any other code. */
export function numberLiteral(code: string): number | undefined {
  const value = Number(code.replace(/[_\s]/g, ""));
  return Number.isFinite(value) ? value : undefined;
}
