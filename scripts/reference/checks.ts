import type { CheckKind } from "../../src/checks/check";
import { CHECK_KINDS } from "../../src/checks/table";
import { checkSchema } from "../../src/suite/schema/checks";
import { keyTable } from "./keys";
import { code, page, prose, table } from "./markdown";

export function checksPage(): string {
  const kinds = [...CHECK_KINDS].filter(([type]) => !type.startsWith("not-"));
  return page("Checks", "the table of checks", [
    "A check is a type, or a map of [keys](#keys). `not-` before any type scores 1 minus its score. [Scoring](scoring.md) has the details of each family.",
    "## Types",
    "Where a check has no `threshold`, it passes at its pass mark, which is 1 unless one is listed.",
    table(
      ["Type", "Score", "Notes"],
      kinds.map(([type, kind]) => [code(type), prose(kind.summary), notesOn(kind)]),
    ),
    "## Keys",
    keyTable(checkSchema),
  ]);
}

function notesOn({ passMark, judgeCalls, embeds, takes = [] }: CheckKind): string {
  return [
    passMark !== undefined && passMark !== 1 && `Pass mark ${passMark}.`,
    judgeCalls && (judgeCalls === 1 ? "Calls the judge." : `Calls the judge ${judgeCalls} times.`),
    embeds && "Calls the embedder.",
    takes.length > 0 && `Takes ${takes.map(code).join(", ")}.`,
  ]
    .filter(Boolean)
    .join(" ");
}
