import ts from "typescript";

/** The rules on names that the import graph cannot show. */

export interface SourceText {
  /** From the repository's root, with forward slashes. */
  file: string;
  text: string;
}

/** For each property that names a member of a family, the files that may compare it with a literal. */
const OWNERS: Record<string, RegExp> = {
  job: /^src\/features\/[^/]+\//,
  // `calls/sdks` and the importers name the vendors in other people's code and files, not Burnish's providers.
  provider: /^src\/(providers\/(?!settings\/|models\/|shared\/)[^/]+\/|calls\/sdks\/|suite\/importers\/)/,
  preset: /^src\/providers\/endpoint\//,
};

/** The library's types are public, and must all be declared in its entry. */
const PUBLIC_TYPES = "src/library/index.ts";

function nameOf(node: ts.Node): string | undefined {
  if (ts.isIdentifier(node)) return node.text;
  return ts.isPropertyAccessExpression(node) ? node.name.text : undefined;
}

/** The expression that a node compares with a string literal, by `===`, `!==` or `switch`. */
function comparedWithLiteral(node: ts.Node): ts.Node | undefined {
  if (ts.isCaseClause(node)) return ts.isStringLiteralLike(node.expression) ? node.parent.parent.expression : undefined;
  if (!ts.isBinaryExpression(node) || !/^[!=]==$/.test(node.operatorToken.getText())) return undefined;
  if (ts.isStringLiteralLike(node.right)) return node.left;
  return ts.isStringLiteralLike(node.left) ? node.right : undefined;
}

function exportedTypeName(node: ts.Node): string | undefined {
  if (!ts.isInterfaceDeclaration(node) && !ts.isTypeAliasDeclaration(node) && !ts.isClassDeclaration(node))
    return undefined;
  return ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Export ? node.name?.text : undefined;
}

/** A message for each job or provider that is compared by name outside its folder, and each type name used twice. */
export function nameViolations(sources: readonly SourceText[]): string[] {
  const violations: string[] = [];
  const declaredIn = new Map<string, string>();
  for (const { file, text } of sources) {
    const tree = ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
    const report = (node: ts.Node, message: string): void => {
      violations.push(`${file}:${tree.getLineAndCharacterOfPosition(node.getStart()).line + 1}: ${message}`);
    };
    const visit = (node: ts.Node): void => {
      const compared = comparedWithLiteral(node);
      const family = compared && nameOf(compared);
      if (family && Object.hasOwn(OWNERS, family) && !OWNERS[family]?.test(file))
        report(node, `A ${family} is compared by name outside its folder. Declare what it can do, and ask for that.`);
      const type = file === PUBLIC_TYPES ? undefined : exportedTypeName(node);
      if (type && declaredIn.has(type)) report(node, `${declaredIn.get(type)} exports a type ${type} too. Rename one.`);
      else if (type) declaredIn.set(type, file);
      ts.forEachChild(node, visit);
    };
    visit(tree);
  }
  return violations;
}
