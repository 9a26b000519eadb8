import { count } from "../../base/text/wording";
import type { Ended } from "../events";

type Change = NonNullable<Ended["errors"]>;

/** A smaller change in an answer's length or cost is in the report, and not in the verdict's own words. */
const NOTABLE_RATIO = 2;
/** Nobody minds a longer answer that is still shorter than this. */
const FEW_CHARACTERS = 80;
const MOST_NAMED = 3;

/** The winner's proven losses, in a sentence. */
export function describeRegressions({ regressions = [] }: Ended, spell: (score: number) => string): string | undefined {
  if (regressions.length === 0) return undefined;
  const named = regressions
    .slice(0, MOST_NAMED)
    .map(({ by, label, before, after }) => `the ${by} "${label}" (${spell(before)} → ${spell(after)})`);
  const more = regressions.length - named.length;
  return `It is worse on ${named.join(", ")}${more > 0 ? `, and ${more} more` : ""}.`;
}

export function describeShift({ shift: { characters, usd } = {} }: Ended): string | undefined {
  const times = (change: Change | undefined, what: string): string[] =>
    change && change.before > 0 && change.after >= NOTABLE_RATIO * change.before
      ? [`${Number((change.after / change.before).toPrecision(2))} times as ${what}`]
      : [];
  const grown = [
    ...times(characters && characters.after >= FEW_CHARACTERS ? characters : undefined, "long"),
    ...times(usd, "expensive"),
  ];
  return grown.length > 0 ? `Its answers are ${grown.join(" and ")}.` : undefined;
}

/** The errors that stand beside a run's scores. */
export function describeErrors({ errors, verdict, leftOut = 0 }: Ended, isSearch: boolean): string | undefined {
  if (!errors) return undefined;
  if (verdict === undefined || verdict === "unchanged")
    return `That leaves out ${count(errors.after, "case")} that ended in an error`;
  const [old, now] = isSearch ? ["with your prompt", "with the winner"] : ["before", "now"];
  const fates = [
    ...(leftOut > 0 ? [`${count(leftOut, "case")} with errors ${leftOut === 1 ? "is" : "are"} left out`] : []),
    ...(leftOut < Math.max(errors.before, errors.after) ? ["An error that only one prompt causes scores 0"] : []),
  ];
  return [`Errors: ${errors.before} ${old}, and ${errors.after} ${now}`, ...fates].join(". ");
}
