import type { Found } from "../found";
import { type CodeString, visitStrings } from "../literals/syntaxes";
import { descriptionsInCode } from "../schemas";
import { classifyStrings } from "./classify";
import { pathsIn } from "./code-paths";
import { flowsIn } from "./flows";
import { namesInCode } from "./naming";
import { piecesAmong } from "./pieces";
import { referencesTo } from "./references";
import type { StringSite } from "./syntax-path";
import { mentionsModel } from "./texts";

/** The named strings of a file of code, or `undefined` for any other file. */
export function findInCode(file: string, source: string): Promise<Found[] | undefined> {
  return visitStrings(file, source, (strings, root, language) => {
    const pathOf = pathsIn(root, source, language);
    const sites = outermost(strings).flatMap(({ node, slot }): StringSite[] => {
      const path = pathOf(node);
      return path ? [{ slot, path }] : [];
    });
    const nearModel = mentionsModel(source);
    const isSent = flowsIn(root, source, pathOf);
    return classifyStrings(sites, {
      namesOf: ({ path }, message) => namesInCode(path, message),
      references: referencesTo(sites, root, source, pathOf),
      descriptions: descriptionsInCode(file, source, strings, root),
      nearModel,
      piecesAmong: (others, prompts) => piecesAmong(others, { file, nearModel, prompts, isSent }),
    });
  });
}

/**
 * Drops strings inside another string's interpolation. They move or repeat when the outer string is rewritten, so they
 * can have no stable name.
 */
function outermost(strings: readonly CodeString[]): CodeString[] {
  let coveredUpTo = 0;
  return strings.filter(({ node }) => {
    if (node.startIndex < coveredUpTo) return false;
    coveredUpTo = node.endIndex;
    return true;
  });
}
