import path from "node:path";
import { unlessBroken } from "../../base/problem";
import type { RecordedSpan } from "../../cases/case";
import type { RecordedTurn } from "../../cases/recorded/turns";
import type { Part } from "../../prompts/part";
import type { Slot } from "../../prompts/slot";
import { bindTemplate } from "../../prompts/templates/bind";
import { dedented, fixedLinesOf, type TemplateMatch, templateMatcher } from "../../prompts/templates/match";
import type { Template } from "../../prompts/templates/template";
import { variablesIn } from "../../prompts/templates/variables";
import { listRuns } from "../../runs/history";
import { rootOf, storeFor } from "../../runs/store";
import { versionsOf } from "../revision/versions";

export interface FoundPart {
  span: RecordedSpan;
  values: Record<string, string>;
  isAmbiguous: boolean;
  openEnd: TemplateMatch["openEnd"];
  /** The template as the application fills it. */
  template: Template;
}

/** Finds a part among the texts of one recorded request. */
export type PartFinder = (texts: RecordedTurn["texts"]) => FoundPart | undefined;

/** A recorded call shows a value only as the text that it gave, so each path into an object is a column of its own. */
function recordedTemplate({ variables, ...template }: Template): Template {
  return {
    ...template,
    variables: variables.map(({ token, column, path = [] }) => ({ token, column: [column, ...path].join(".") })),
  };
}

/** `undefined` if no request could show the values of the part's variables. */
export function partFinder(
  { name, template: own }: Pick<Part, "name" | "template">,
  text: string,
): PartFinder | undefined {
  const assumed = recordedTemplate(own);
  // The call settles whether `{{` arrives as one brace.
  const templates = /\{\{|\}\}/.test(text)
    ? [assumed, { ...assumed, doubledBraces: !assumed.doubledBraces }]
    : [assumed];
  const ways = templates.flatMap((template) =>
    [...new Set([text, dedented(text)])].flatMap((spelled) => {
      const match = templateMatcher(spelled, template);
      return match ? { match, template, dedented: spelled !== text } : [];
    }),
  );
  if (ways.length === 0) return undefined;
  return (texts) => {
    for (const { match, template, dedented } of ways)
      for (const { path, text: sent } of texts) {
        const found = match(sent);
        if (found)
          return {
            span: { part: name, path, start: found.start, end: found.end, dedented },
            values: found.values,
            isAmbiguous: found.isAmbiguous,
            openEnd: found.openEnd,
            template,
          };
      }
    return undefined;
  };
}

/** A finder for a prompt that has no suite, with its fixed lines. `undefined` if no request could show its variables. */
export function finderOfSlot(file: string, slot: Slot): { find: PartFinder; lines: string[] } | undefined {
  try {
    const { template } = bindTemplate(slot, { names: variablesIn(slot), answer: undefined }, { file, line: 1 });
    const find = template.logic ? undefined : partFinder({ name: "prompt", template }, slot.text);
    return find && { find, lines: fixedLinesOf(slot.text, template) };
  } catch (error) {
    return unlessBroken(error);
  }
}

/**
 * For each part, finders of the texts that it had in earlier runs or up to `commit`, which calls recorded then still hold.
 * A `wider` one holds all of today's text, and is looked for first: a line that was cut from either end would otherwise
 * pass for the application's own, and still be sent.
 */
export async function versionFinders(
  parts: readonly Part[],
  suiteFile: string,
  commit?: string,
): Promise<Record<"wider" | "others", PartFinder[]>[]> {
  const runs = await listRuns([storeFor(suiteFile)]);
  const committed = commit === undefined ? [] : await Promise.all(parts.map(({ place }) => versionsOf(place, commit)));
  return parts.map((part, at) => {
    const earlier = runs.flatMap(({ folder, started }) =>
      started.parts
        .filter(
          ({ place }) => path.resolve(rootOf(folder), place.file) === part.place.file && place.name === part.place.name,
        )
        .map(({ text }) => text),
    );
    const texts = [...new Set([...earlier, ...(committed[at] ?? [])])]
      .filter((text) => text !== part.text)
      .sort((a, b) => b.length - a.length);
    const isWider = (text: string): boolean => text.trim() !== part.text.trim() && text.includes(part.text.trim());
    const findersOf = (some: string[]): PartFinder[] => some.flatMap((text) => partFinder(part, text) ?? []);
    return { wider: findersOf(texts.filter(isWider)), others: findersOf(texts.filter((text) => !isWider(text))) };
  });
}
