const GRAMMARS = ["python", "javascript", "typescript", "tsx", "go", "java", "c-sharp", "rust", "ruby", "php"] as const;

/** The files of `@vscode/tree-sitter-wasm` that the build copies to `dist/grammars`. */
export const GRAMMAR_FILES: readonly string[] = [
  "tree-sitter.wasm",
  ...GRAMMARS.map((name) => `tree-sitter-${name}.wasm`),
];
