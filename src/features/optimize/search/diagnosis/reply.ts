import { diffArrays } from "diff";
import { groupBy } from "../../../../base/lists";
import { shortened } from "../../../../base/text/wording";
import type { Part } from "../../../../prompts/part";
import { tokensOf } from "../../../../prompts/templates/template";
import type { Conformed } from "../../../../prompts/write-back/conform";
import type { FailureKind } from "../../../../runs/events";
import { applyEdits, type Edit, editsIn } from "../reflection/edits";
import { bareDescription, readProposal } from "../reflection/fences";

/** Reads a reflector's reply to a request for a diagnosis. Edits and whole texts are both understood, for any part. */

export interface Diagnosis {
  kinds: FailureKind[];
  /** The reason to doubt a case's expected answer, by the case's id. */
  suspects: Map<number, string>;
}

const FAILURE = /^[\s*>-]*Failure\W+(.+?)\s*\|\s*cases?\b([^|\n]*)(?:\|\s*(?:fix:)?\s*(.*))?$/gim;
const SUSPECT = /^[\s*>-]*Suspect\W+(?:case\s*)?(\d+)\s*\|\s*(.+)$/gim;
const PART = /^[#*\s]*Part:\s*(.+?)[*\s]*$/gim;

/** Cases are numbered from 1 for the reflector. A number that is not in `ids` is dropped. */
export function diagnosisIn(reply: string, ids: ReadonlySet<number>): Diagnosis {
  const idsIn = (numbers: string): number[] =>
    [...new Set(numbers.match(/\d+/g))].map((number) => Number(number) - 1).filter((id) => ids.has(id));
  const kinds = [...reply.matchAll(FAILURE)].map(([, kind = "", numbers = "", fix]) => ({
    kind: shortened(kind, 200),
    cases: idsIn(numbers),
    text: fix?.trim().replace(/^["“`](.*)["”`]$/, "$1") || undefined,
  }));
  const suspects = [...reply.matchAll(SUSPECT)].flatMap(([, number = "", reason = ""]) =>
    idsIn(number).map((id) => [id, shortened(reason.trim(), 300)] as const),
  );
  return { kinds: kinds.filter(({ cases }) => cases.length > 0), suspects: new Map(suspects) };
}

/** The new instruction of each part that the reply changes. A text with no "Part:" line above it is for the first part. */
export function instructionsIn(
  reply: string,
  parts: readonly [Part, ...Part[]],
  instructionOf: (part: Part) => string,
): Map<Part, Conformed> {
  const sections = sectionsOf(reply.replace(/\r\n?/g, "\n").replace(FAILURE, "").replace(SUSPECT, ""), parts);
  const changed = new Map<Part, Conformed>();
  const edits: { part: Part; edit: Edit }[] = [];
  for (const { part: named, text } of sections) {
    const own = editsIn(text);
    for (const edit of own) {
      const holder = parts.find((part) => instructionOf(part).includes(edit.search));
      edits.push({ part: named ?? holder ?? parts[0], edit });
    }
    // Above the first "Part:" line there is only the reflector's reasoning.
    if (own.length > 0 || (!named && sections.length > 1)) continue;
    const part = named ?? parts[0];
    const { prompt } = readProposal(text, instructionOf(part), tokensOf(part.template));
    const whole = prompt ?? (part.role === "description" ? bareDescription(text) : undefined);
    if (whole?.trim()) changed.set(part, { text: withOwnLines(whole, instructionOf(part)) });
  }
  for (const [part, own] of groupBy(edits, ({ part }) => part))
    changed.set(
      part,
      applyEdits(
        own.map(({ edit }) => edit),
        instructionOf(part),
        part,
      ),
    );
  return changed;
}

function sectionsOf(reply: string, parts: readonly Part[]): { part: Part | undefined; text: string }[] {
  const headings = [...(parts.length > 1 ? reply.matchAll(PART) : [])].flatMap(({ 0: line, 1: name = "", index }) => {
    const part = parts.find((each) => each.name === name.replace(/^["`]|["`]$/g, ""));
    return part ? [{ part, start: index, end: index + line.length }] : [];
  });
  return [{ part: undefined, end: 0 }, ...headings].map(({ part, end }, at) => ({
    part,
    text: reply.slice(end, headings[at]?.start),
  }));
}

/** Gives back its own bytes to each line that a model retyped with other spacing, quotes or dashes. */
function withOwnLines(rewritten: string, original: string): string {
  const plain = (line: string): string =>
    line
      .replace(/[‘’]/g, "'")
      .replace(/[“”]/g, '"')
      .replace(/[–—]/g, "-")
      .replace(/(?<=\S)\s+/g, " ")
      .trimEnd();
  const [before, after] = [original.trim().split("\n"), rewritten.trim().split("\n")];
  let [from, to] = [0, 0];
  return diffArrays(before.map(plain), after.map(plain))
    .flatMap(({ added, removed, count }) => {
      const lines = removed ? [] : added ? after.slice(to, to + count) : before.slice(from, from + count);
      from += added ? 0 : count;
      to += removed ? 0 : count;
      return lines;
    })
    .join("\n");
}
