import { groupBy } from "../../base/lists";
import { unlessBroken } from "../../base/problem";
import { freeFindings, promptsAmong } from "../../features/audit";
import type { Finding } from "../../features/audit/finding";
import { type Remark, remarksOn } from "../../features/audit/review";
import type { OpenFile } from "./open-file";
import { parseFile } from "./parsed-file";

/** A finding, with the document that its offsets are in. */
export type DocumentFinding = Finding & { uri: string };

/** The findings that need no model, and those of a model's `remarks` (by prompt name) that still apply. */
export async function audit(open: OpenFile, remarks: ReadonlyMap<string, Remark[]>): Promise<DocumentFinding[]> {
  const { found = [] } = (await parseFile(open).catch(unlessBroken)) ?? {};
  const findings: DocumentFinding[] = [];
  for (const [{ uri, text }, all] of groupBy(found, ({ document }) => document)) {
    const prompts = promptsAmong(open.file, all, remarks.size > 0);
    const reviewed = prompts.flatMap((messages) =>
      remarksOn(
        messages.map(({ slot }) => slot),
        text,
        remarks.get(messages[0]?.name ?? "") ?? [],
      ),
    );
    findings.push(
      ...[...(await freeFindings(open.file, text, all, prompts)), ...reviewed].map((each) => ({ ...each, uri })),
    );
  }
  return findings;
}
