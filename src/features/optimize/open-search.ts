import { digest } from "../../base/digest";
import { tokensOfAll } from "../../base/text/tokens";
import type { Split } from "../../cases/case";
import { answerOf } from "../../cases/labels";
import { personalDataIn } from "../../cases/personal-data";
import type { Candidate } from "../../engine/evaluation/evaluator";
import type { PromptUnderTest } from "../../engine/evaluation/score-case";
import { forecast, slackOf } from "../../jobs/forecast";
import type { RunContext } from "../../jobs/job";
import { Approvals } from "./approvals";
import { COST_MARGIN } from "./plan";
import type { Search } from "./search/search";

/** The share of the search's remaining dollars that one reflection may cost at worst. It usually costs a third of that. */
const REFLECTION_SHARE = 0.6;

/** Gives a strategy its view of a run: the search cases, and the budget less what the final test needs. */
export function openSearch(run: RunContext, original: Candidate, { train, validation }: Omit<Split, "test">): Search {
  const { suite, plan, journal, budget, gate, evaluator } = run;
  const approvals = new Approvals(journal, run.execution);
  const { callsPerCase, usdPerCase, worstUsd } = forecast(run, 0);

  const ownCost = (): number => evaluator.costPerCase(original.id) ?? usdPerCase ?? 0;
  const costOf = ({ id, texts }: Candidate): number => {
    const extra = Math.max(0, tokensOfAll(texts) - tokensOfAll(original.texts)) * suite.settings.repeats.count;
    return evaluator.costPerCase(id) ?? ownCost() + (run.models.roles.task.price?.(extra, 0) ?? 0);
  };
  // The final test runs the winner beside the original, and the winner may be the most expensive candidate still in the
  // pool.
  const finalists = new Set<number>();
  const mostExpensive = (): number =>
    Math.max(ownCost(), ...[...finalists].map((id) => evaluator.costPerCase(id) ?? 0));
  const testUsd = (winnerCost = mostExpensive()): number => plan.cases.test * (ownCost() + winnerCost) * COST_MARGIN;
  // An agent's calls for a case are known only once it has run.
  const varies = slackOf(suite) > 1;
  const perCase = (): number => {
    const measured = varies ? [original.id, ...finalists].flatMap((id) => evaluator.callsPerCase(id) ?? []) : [];
    return measured.length > 0 ? Math.max(1, ...measured) : callsPerCase;
  };
  const testCalls = (): number => Math.ceil(2 * plan.cases.test * perCase() * (varies ? COST_MARGIN : 1));
  const keepBack = (): void => budget.keepBack({ calls: testCalls(), usd: testUsd() });

  // A resumed run gives each candidate the id that it had before.
  const keyOf = ({ texts, parameters }: PromptUnderTest): string =>
    digest([texts, parameters?.temperature, parameters?.topP]);
  const ids = new Map([...journal.view.candidates.values()].map((candidate) => [keyOf(candidate), candidate.id]));
  const added = new Set([keyOf(original)]);
  const { maxPromptTokens = Number.POSITIVE_INFINITY } = suite.settings;
  const { from, search: setUp } = journal.view.started;
  const validating = new Set(validation.map(({ id }) => id));
  const reflectionRoom = (): number => {
    const { price, maxTokens = 0 } = run.models.roles.reflector ?? {};
    if (plan.cap.usd === undefined || !price?.(1000, 0)) return Number.POSITIVE_INFINITY;
    // The gate reserves a token for each byte of a request.
    const forCases = (plan.cap.usd - gate.used.usd - testUsd()) * REFLECTION_SHARE - price(0, maxTokens);
    return (1000 * forCases) / price(1000, 0) - Buffer.byteLength(Object.values(original.texts).join(""));
  };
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
    reflectionRoom,
    ceiling: suite.settings.evaluator?.unbounded ? Number.POSITIVE_INFINITY : 1,
    caution: (message) => approvals.caution(message),
    emit(event) {
      if (event.type === "rated" && event.dropped) finalists.delete(event.candidate);
      journal.emit(event);
    },
    known: (candidate, on) => evaluator.known(candidate, on),
    evaluate(candidate, cases) {
      keepBack();
      return evaluator.evaluate(candidate, cases);
    },
    reflect(request) {
      keepBack();
      return reflect({ ...request, sample: (request.sample ?? 0) + firstSample });
    },
    teach(on) {
      keepBack();
      return evaluator.tryWith(reflect, original, on);
    },
    evaluationsLeft(candidate) {
      const beforeTest = Math.min(plan.searchCalls, (plan.cap.calls ?? Number.POSITIVE_INFINITY) - testCalls());
      const byCalls = (beforeTest - gate.used.calls) / perCase();
      const { usd } = plan.cap;
      const cost = candidate ? costOf(candidate) : mostExpensive();
      if (usd === undefined || cost === 0) return Math.floor(byCalls);
      const left = usd - gate.used.usd - testUsd(Math.max(cost, mostExpensive())) - worstUsd;
      return Math.floor(Math.min(byCalls, left / (cost * COST_MARGIN)));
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
      finalists.add(id);
      return { id, texts, parameters, parent };
    },
  };
}
