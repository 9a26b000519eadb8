import { together } from "../../../base/concurrency";
import { seeded } from "../../../base/random";
import type { Candidate } from "../../../engine/evaluation/evaluator";
import type { Move } from "./moves/move";
import type { Pool } from "./pool";
import type { Child } from "./race";
import { type ReflectionExamples, reflectionExamplesOf } from "./reflection-examples";
import type { Search } from "./search";

export interface MoveAttempt {
  move: Move;
  parent: Candidate;
  /** The default is all that is known of the parent on the training cases. */
  reflectionExamples?: ReflectionExamples;
}

/** Runs moves to get new candidates, and tracks which of the reflector's proposals failed or were rejected. */
export class CandidateProposer {
  readonly reflections = { usable: 0, failures: [] as string[] };
  private readonly reflected: Candidate[] = [];
  private turns = 0;
  private slots = 0;

  constructor(
    private readonly search: Search,
    private readonly pool: Pool,
  ) {}

  /**
   * The moves run concurrently. Their children are added in the order of the attempts, so that ids are reproducible.
   */
  async propose(attempts: readonly MoveAttempt[], round: number): Promise<(Child & { move: Move })[]> {
    const { search, pool } = this;
    const rejected = this.reflected.filter((child) => !pool.members.some(({ candidate }) => candidate === child));
    const proposals = await together(
      attempts.map(async ({ move, parent, reflectionExamples }) => {
        const slot = this.slots++;
        const random = seeded(search.settings.seed, "move", slot);
        const turn = move.reflects ? this.turns++ : this.turns;
        const context = { search, pool, parent, rejected, turn, random };
        const proposal = await move.propose({
          ...context,
          reflectionExamples: reflectionExamples ?? reflectionExamplesOf(search, parent, random),
        });
        return { move, parent, slot, proposal };
      }),
    );

    const children: (Child & { move: Move })[] = [];
    for (const { move, parent, slot, proposal } of proposals) {
      if (proposal.kind === "failed") {
        this.reflections.failures.push(proposal.cause);
        search.emit({ type: "proposal-failed", round, slot, move: move.name, cause: proposal.cause });
      }
      if (proposal.kind !== "child") continue;
      const { kind, screenOn, ...draft } = proposal;
      const candidate = await search.addCandidate({
        parameters: parent.parameters,
        ...draft,
        parent,
        round,
        move: move.name,
      });
      if (candidate) children.push({ move, candidate, screenOn });
      if (!move.reflects) continue;
      this.reflections.usable++;
      if (candidate) this.reflected.push(candidate);
    }
    return children;
  }
}
