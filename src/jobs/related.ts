import { count } from "../base/text/wording";
import type { Case } from "../cases/case";
import { foundRelated, type Relations, relatedByColumn } from "../cases/related";
import { columnNamed } from "../suite/cases/data";
import type { Suite } from "../suite/suite";

/** Grouping reads every word of every case, and a run asks for the groups several times. */
const known = new WeakMap<readonly Case[], Relations>();

function relationsOf({ cases, settings: { group, input }, findsNoGroups }: Suite): Relations {
  if (group === false || findsNoGroups) return { cases, by: [] };
  const column = (name: string): string => columnNamed(name, Object.keys(cases[0]?.values ?? {})) ?? name;
  const relations =
    known.get(cases) ??
    (group === undefined ? foundRelated(cases, column(input ?? "input")) : relatedByColumn(cases, column(group)));
  known.set(cases, relations);
  return relations;
}

/** The suite's cases, with `related` on those that are in a group. */
export function relatedCases(suite: Suite): Case[] {
  return relationsOf(suite).cases;
}

/** Says what was grouped, if anything was. */
export function groupNotices(suite: Suite): string[] {
  const { cases, by } = relationsOf(suite);
  const names = cases.flatMap(({ related }) => related ?? []);
  if (names.length === 0) return [];
  const off = suite.settings.group === undefined ? ' "group: false" turns this off.' : "";
  return [
    `In all the data, ${count(names.length, "case")} are related, by ${by.join(" and ")}. They form ${count(new Set(names).size, "group")}, and a group counts as one piece of evidence.${off}`,
  ];
}
