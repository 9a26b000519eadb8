import { sum } from "../../../base/lists";
import { takeApart } from "../../../jobs/few-shot/layout";
import type { Texts } from "../../../prompts/part";
import { instancesQuotedIn } from "./moves/description-examples";

/** How many training cases a candidate quotes, as few-shot examples or in descriptions, that the original does not. */
export function quotedCount(texts: Texts, original: Texts): number {
  const quotesIn = (text = ""): string[] => [...takeApart(text).examples, ...instancesQuotedIn(text)];
  return sum(
    Object.entries(texts).map(([name, text]) => {
      const own = quotesIn(original[name]);
      return quotesIn(text).filter((quote) => !own.includes(quote)).length;
    }),
  );
}
