import { draftEvaluator } from "../../features/evaluator/draft";
import type { Place } from "../../prompts/place";
import { proseAnchor } from "../../prompts/selection";
import type { CallContext } from "../call-context";
import type { DocumentRange } from "../inspect/open-file";

export const calls = ({ shell }: CallContext) => ({
  /** Resolves with the path of the script, or `undefined` if the user declined the model. */
  draft: (suite: string) => draftEvaluator(suite, {}, shell),

  /** The place of the selected text, taken verbatim. It is the whole file if nothing or everything is selected. */
  placeOfSelection(file: string, source: string, selection: DocumentRange): Place {
    const selected = source.slice(selection.start, selection.end).trim();
    if (selected === "" || selected === source.trim()) return { file };
    return { file, name: "selection", anchor: { ...proseAnchor(file, source, selection), verbatim: true } };
  },
});
