import type { Found } from "../found";
import { type CodeString, visitStrings } from "../literals/syntaxes";
import { descriptionsInCode } from "../schemas";
import { trailsIn } from "./code-trails";
import { flowsIn } from "./flows";
import { judge } from "./judge";
import { namesInCode } from "./naming";
import { piecesAmong } from "./pieces";
import { referencesTo } from "./references";
import { mentionsModel } from "./texts";
import type { Site } from "./trail";

/** The named strings of a file of code, or `undefined` for any other file. */
export function findInCode(file: string, source: string): Promise<Found[] | undefined> {
  return visitStrings(file, source, (strings, root, language) => {
    const trailOf = trailsIn(root, source, language);
    const sites = outermost(strings).flatMap(({ node, slot }): Site[] => {
      const trail = trailOf(node);
      return trail ? [{ slot, trail }] : [];
    });
    const nearModel = mentionsModel(source);
    const isSent = flowsIn(root, source, trailOf);
    return judge(sites, {
      namesOf: ({ trail }, message) => namesInCode(trail, message),
      references: referencesTo(sites, root, source, trailOf),
      descriptions: descriptionsInCode(file, source, strings, root),
      nearModel,
      piecesAmong: (others, prompts) => piecesAmong(others, { file, nearModel, prompts, isSent }),
    });
  });
}

/** A string inside another's interpolation moves or repeats when that one is rewritten, so no name could keep to it. */
function outermost(strings: readonly CodeString[]): CodeString[] {
  let reach = 0;
  return strings.filter(({ node }) => {
    if (node.startIndex < reach) return false;
    reach = node.endIndex;
    return true;
  });
}
