import { groupBy } from "../../base/lists";
import { Problem } from "../../base/problem";
import { freeFindings, promptsAmong, reviewPrompt } from "../../jobs/audit";
import type { Shell } from "../../jobs/shell";
import { describeScores, type Remark, remarksOn } from "../../synthesis/audit/review";
import type { InspectApi, OpenFile, Pointer, Reviewed } from "../protocol";
import { read, skipProblem } from "./parsed-file";

export async function audit(open: OpenFile, remarks: ReadonlyMap<string, Remark[]>): ReturnType<InspectApi["audit"]> {
  const { found = [] } = (await read(open).catch(skipProblem)) ?? {};
  const findings: Awaited<ReturnType<InspectApi["audit"]>> = [];
  for (const [{ uri, text }, all] of groupBy(found, ({ sheet }) => sheet)) {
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

export async function reviewAt(open: OpenFile, pointer: Pointer, shell: Shell): Promise<Reviewed | undefined> {
  const prompts = promptsAmong(open.file, (await read(open)).found, true);
  const pointed = prompts.find((messages) =>
    messages.some(({ name, sheet, slot }) =>
      "name" in pointer
        ? name === pointer.name
        : sheet.uri === pointer.uri && slot.start <= pointer.end && pointer.start <= slot.end,
    ),
  );
  const [first, ...rest] = pointed ?? (prompts.length === 1 ? prompts.flat() : []);
  if (!first) throw new Problem("Put the cursor in a prompt, and run the command again.", { file: open.file });
  const review = await reviewPrompt(open.file, [first, ...rest], { cache: true }, shell);
  return review && { name: first.name, summary: describeScores(review), remarks: review.remarks };
}
