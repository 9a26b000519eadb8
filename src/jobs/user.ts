import { digest } from "../base/digest";
import { Halt, haltFor } from "../models/halt";
import type { Draft } from "../optimizers/search";
import { fitted } from "../prompts/conform";
import type { Part, Texts } from "../prompts/part";
import type { Proposed } from "../runs/events";
import type { Journal } from "../runs/journal";
import type { Shell } from "./shell";

/** The questions that a run asks in its course. The journal keeps the answers, so a resumed run asks none twice. */
export class User {
  private readonly decided: Map<string, Texts | null>;
  private waited = 0;
  private waitingSince: number | undefined;

  constructor(
    private readonly journal: Journal,
    private readonly shell: Shell,
  ) {
    this.decided = new Map(
      journal.earlier.flatMap((event) => (event.type === "decided" ? [[event.key, event.texts]] : [])),
    );
  }

  /** The time spent waiting for them, which is no part of the run's. */
  waitedMs(): number {
    return this.waited + (this.waitingSince === undefined ? 0 : performance.now() - this.waitingSince);
  }

  async caution(message: string): Promise<void> {
    if (this.journal.view.notices.includes(message)) return;
    this.journal.emit({ type: "notice", message });
    if ((await this.waitFor(this.shell.interaction.goOn?.(message))) === false)
      throw haltFor(this.shell.platform.signal);
  }

  /** A draft's texts as the user wants them scored, or `null` if they do not. An edit that cannot be used goes back to them. */
  async approved({ texts, parameters, parent, reason }: Draft, parts: readonly Part[]): Promise<Texts | null> {
    if (!this.journal.view.started.stepByStep) return texts;
    const key = digest([texts, parameters]);
    const known = this.decided.get(key);
    if (known !== undefined) return known;

    for (let proposal: Proposed = { type: "proposed", key, parent: parent.id, reason, texts }; ; ) {
      const { approve } = this.shell.interaction;
      if (!approve)
        throw new Halt("user", "This run waits for your approval of each change. Resume it where you can be asked.");
      this.journal.emit(proposal);
      const answer = await this.waitFor(approve(proposal));
      const fit = answer === null ? { texts: null } : fitted(answer, texts, parts);
      if ("texts" in fit) {
        this.journal.emit({ type: "decided", key, texts: fit.texts });
        this.decided.set(key, fit.texts);
        return fit.texts;
      }
      proposal = { ...proposal, texts: { ...texts, ...answer }, fault: fit.fault };
    }
  }

  /** Stop ends the wait. */
  private async waitFor<T>(answer: T): Promise<Awaited<T>> {
    const { signal } = this.shell.platform;
    if (signal.aborted) throw haltFor(signal);
    const done = new AbortController();
    const stop = new Promise<never>((_, reject) =>
      signal.addEventListener("abort", () => reject(haltFor(signal)), { signal: done.signal }),
    );
    this.waitingSince = performance.now();
    try {
      return await Promise.race([answer, stop]);
    } finally {
      done.abort();
      this.waited = this.waitedMs();
      this.waitingSince = undefined;
    }
  }
}
