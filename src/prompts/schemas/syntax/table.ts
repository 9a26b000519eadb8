import { isJavaScriptOrTypeScript, isPython } from "../../source-code/languages";
import type { SchemaSyntax } from "./code";
import { python } from "./python";
import { script } from "./script";

export function syntaxOf(file: string): SchemaSyntax | undefined {
  return isPython(file) ? python : isJavaScriptOrTypeScript(file) ? script : undefined;
}
