import type { Syntax } from "./code";
import { python } from "./python";
import { script } from "./script";

const SYNTAXES: [RegExp, Syntax][] = [
  [/\.py[iw]?$/i, python],
  [/\.([cm]?[jt]s|[jt]sx)$/i, script],
];

export function syntaxOf(file: string): Syntax | undefined {
  return SYNTAXES.find(([extension]) => extension.test(file))?.[1];
}

export function isPython(file: string): boolean {
  return syntaxOf(file) === python;
}
