import { digest } from "../../base/digest";
import { tokensOfAll } from "../../base/text/tokens";
import type { Split } from "../../cases/case";
import { answerOf } from "../../cases/labels";
import { personalDataIn } from "../../cases/personal-data";
import type { Candidate } from "../../engine/evaluation/evaluator";
import type { PromptUnderTest } from "../../engine/evaluation/score-case";
import type { RunContext } from "../../jobs/job";
import { Approvals } from "./approvals";
import type { Pacing } from "./pacing";
import { OUT_OF_BUDGET } from "./search/race";
import type { Search } from "./search/search";

/** Gives a strategy its view of a run: the search cases, and the budget less what the final test needs. */
export function openSearch(
  run: RunContext,
  original: Candidate,
  { train, validation }: Omit<Split, "test">,
  pacing: Pacing,
): Search {
  const { suite, journal, gate, evaluator } = run;
  const approvals = new Approvals(journal, run.execution);

  // A resumed run gives each candidate the id that it had before.
  const keyOf = ({ texts, parameters }: PromptUnderTest): string =>
    digest([texts, parameters?.temperature, parameters?.topP]);
  const ids = new Map([...journal.view.candidates.values()].map((candidate) => [keyOf(candidate), candidate.id]));
  const added = new Set([keyOf(original)]);
  const { maxPromptTokens = Number.POSITIVE_INFINITY } = suite.settings;
  const { from, search: setUp } = journal.view.started;
  const validating = new Set(validation.map(({ id }) => id));
  const reflect = gate.askerFor("reflector");
  // A run that goes on from another may ask what that one asked, and the cache must not give it the same ideas again.
  const firstSample = from && setUp ? Number.parseInt(digest(from.run).slice(0, 6), 16) : 0;

  return {
    parts: suite.parts,
    original,
    inherited: (from?.pool ?? []).map(({ id, ...entry }) => ({
      ...entry,
      parent: original,
      round: 1,
      move: "inherited",
      reason: `Candidate ${id} of run ${from?.run}`,
    })),
    train,
    validation,
    cases: [...validation, ...train.filter(({ id }) => !validating.has(id))],
    // A run from before the rule must propose the same candidates when it is resumed.
    mayQuote: (on) => !setUp || personalDataIn(`${on.input}\n${answerOf(on)}`).length === 0,
    settings: suite.settings,
    taskModel: setUp?.taskModel ?? run.models.roles.task.name,
    reflectionRoom: () => pacing.reflectionRoom(),
    ceiling: suite.settings.evaluator?.unbounded ? Number.POSITIVE_INFINITY : 1,
    caution: (message) => approvals.caution(message),
    emit(event) {
      if (event.type === "rated" && event.dropped) pacing.finalists.delete(event.candidate);
      if (event.type === "rated" && event.candidate !== original.id && event.dropped !== OUT_OF_BUDGET)
        pacing.hasJudged = true;
      journal.emit(event);
    },
    known: (candidate, on) => evaluator.known(candidate, on),
    async evaluate(candidate, cases) {
      pacing.keepBack();
      const fresh = cases.filter((on) => !evaluator.known(candidate, on));
      const results = await evaluator.evaluate(candidate, cases);
      pacing.noteResults(fresh.flatMap((on) => evaluator.known(candidate, on) ?? []));
      return results;
    },
    async reflect(request) {
      pacing.keepBack();
      const answer = await reflect({ ...request, sample: (request.sample ?? 0) + firstSample });
      pacing.noteReflection(answer.usd);
      return answer;
    },
    teach(on) {
      pacing.keepBack();
      return evaluator.tryWith(reflect, original, on);
    },
    evaluationsLeft: (candidate) => pacing.evaluationsLeft(candidate),
    mayStartRound(number) {
      pacing.replan(number);
      return pacing.hasRoomForRound(train.length, validation.length);
    },
    async addCandidate(draft) {
      if (added.has(keyOf(draft)) || tokensOfAll(draft.texts) > maxPromptTokens) return undefined;
      const texts = await approvals.approved(draft, suite.parts);
      const { parent, otherParent, parameters, round, move, changes } = draft;
      const key = texts && keyOf({ texts, parameters });
      const known = !key || added.has(key);
      added.add(keyOf(draft));
      if (known) return undefined;

      added.add(key);
      const id = ids.get(key) ?? journal.view.candidates.size;
      const reason = key === keyOf(draft) ? draft.reason : `Edited by you. ${draft.reason}`;
      const origin = { parent: parent.id, otherParent: otherParent?.id, round, move, reason };
      journal.emit({ type: "candidate", id, ...origin, texts, parameters, changes });
      pacing.finalists.add(id);
      return { id, texts, parameters, parent };
    },
  };
}
