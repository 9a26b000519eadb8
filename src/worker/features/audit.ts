import { Problem } from "../../base/problem";
import { promptsAmong, reviewPrompt } from "../../features/audit";
import { describeScores, type Remark } from "../../features/audit/review";
import type { CallContext } from "../call-context";
import { audit } from "../inspect/audit";
import type { OpenFile } from "../inspect/open-file";
import { parseFile } from "../inspect/parsed-file";
import type { PromptPointer } from "../inspect/target";

/** A model's review of the prompt with this name. */
export interface AuditedPrompt {
  name: string;
  summary: string;
  remarks: Remark[];
}

export const calls = ({ shell }: CallContext) => ({
  findings: audit,

  /** Has a model review the prompt at the pointer. `undefined` if the user declined the model. */
  async review(open: OpenFile, pointer: PromptPointer): Promise<AuditedPrompt | undefined> {
    const prompts = promptsAmong(open.file, (await parseFile(open)).found, true);
    const pointed = prompts.find((messages) =>
      messages.some(({ name, document, slot }) =>
        "name" in pointer
          ? name === pointer.name
          : document.uri === pointer.uri && slot.start <= pointer.end && pointer.start <= slot.end,
      ),
    );
    const [first, ...rest] = pointed ?? (prompts.length === 1 ? prompts.flat() : []);
    if (!first) throw new Problem("Put the cursor in a prompt, and run the command again.", { file: open.file });
    const review = await reviewPrompt(open.file, [first, ...rest], { cache: true }, shell);
    return review && { name: first.name, summary: describeScores(review), remarks: review.remarks };
  },
});
