import { digest } from "../../base/digest";
import type { Execution } from "../../engine/execution/execution";
import type { Part, Texts } from "../../prompts/part";
import { fitted } from "../../prompts/write-back/conform";
import type { Proposed } from "../../runs/events";
import { interruptionFor, RunInterrupted } from "../../runs/interruption";
import type { Journal } from "../../runs/journal";
import type { CandidateDraft } from "./search/search";

/** What a search asks the user as it goes. The journal keeps the answers, so a resumed run asks nothing twice. */
export class Approvals {
  private readonly decided: Map<string, Texts | null>;

  constructor(
    private readonly journal: Journal,
    private readonly execution: Execution,
  ) {
    this.decided = new Map(
      journal.earlier.flatMap((event) => (event.type === "decided" ? [[event.key, event.texts]] : [])),
    );
  }

  async caution(message: string): Promise<void> {
    if (this.journal.view.notices.includes(message)) return;
    this.journal.emit({ type: "notice", message });
    if ((await this.execution.waitForUser(this.execution.shell.interaction.goOn?.(message))) === false)
      throw interruptionFor(this.execution.shell.platform.signal);
  }

  /**
   * A draft's texts as the user wants them scored, or `null` if the user rejects the draft. An edit that cannot be used
   * is shown to the user again.
   */
  async approved({ texts, parameters, parent, reason }: CandidateDraft, parts: readonly Part[]): Promise<Texts | null> {
    if (!this.journal.view.started.stepByStep) return texts;
    const key = digest([texts, parameters]);
    const known = this.decided.get(key);
    if (known !== undefined) return known;

    for (let proposal: Proposed = { type: "proposed", key, parent: parent.id, reason, texts }; ; ) {
      const { approve } = this.execution.shell.interaction;
      if (!approve)
        throw new RunInterrupted(
          "user",
          "This run waits for your approval of each change. Resume it where you can be asked.",
        );
      this.journal.emit(proposal);
      const answer = await this.execution.waitForUser(approve(proposal));
      const fit = answer === null ? { texts: null } : fitted(answer, texts, parts);
      if ("texts" in fit) {
        this.journal.emit({ type: "decided", key, texts: fit.texts });
        this.decided.set(key, fit.texts);
        return fit.texts;
      }
      proposal = { ...proposal, texts: { ...texts, ...answer }, fault: fit.fault };
    }
  }
}
