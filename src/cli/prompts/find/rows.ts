import { lineAt } from "../../../base/files/text-file";
import type { Found } from "../../../prompts/found";
import { variablesIn } from "../../../prompts/templates/variables";

/** What `find` says of one text in a file. */
export interface ListingRow {
  name: string;
  line: number;
  text: string;
  variables: string[];
  kind: string;
  role?: string;
}

export function rowsOf(source: string, found: readonly Found[]): ListingRow[] {
  return found.map(({ name, slot, kind, role }) => ({
    name,
    line: lineAt(source, slot.start),
    text: slot.text,
    variables: variablesIn(slot),
    kind: kind === "other" ? "prompt" : kind,
    role,
  }));
}
