import { isJavaScriptOrTypeScript, isPython } from "../source-code/languages";
import type { Syntax } from "./code";
import { python } from "./python";
import { script } from "./script";

export function syntaxOf(file: string): Syntax | undefined {
  return isPython(file) ? python : isJavaScriptOrTypeScript(file) ? script : undefined;
}
