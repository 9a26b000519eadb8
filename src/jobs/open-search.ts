import { digest } from "../base/digest";
import type { Split } from "../cases/case";
import type { Candidate } from "../evaluation/evaluator";
import type { Search } from "../optimizers/search";
import { forecast } from "./forecast";
import type { Run } from "./job";
import { COST_MARGIN } from "./plan-search";

/** Gives a strategy its view of a run: the search cases, and the budget less what the final test needs. */
export function openSearch(run: Run, original: Candidate, { train, validation }: Omit<Split, "test">): Search {
  const { suite, plan, journal, budget, gate, evaluator } = run;
  const { callsPerCase, usdPerCase, worstUsd } = forecast({ ...run, msPerCall: undefined }, 0);

  // The winner may be the dearest candidate yet, and the test runs it beside the original.
  const dearest = (): number => Math.max(usdPerCase ?? 0, ...evaluator.costsPerCase()) * COST_MARGIN;
  const testUsd = (): number =>
    plan.cases.test * ((evaluator.costsPerCase()[0] ?? usdPerCase ?? 0) * COST_MARGIN + dearest());
  const keepBack = (): void => budget.keepBack({ calls: 2 * plan.cases.test * callsPerCase, usd: testUsd() });

  // A resumed run gives each text the id that it had.
  const ids = new Map([...journal.view.candidates.values()].map(({ id, texts }) => [digest(texts), id]));
  const enlisted = new Set([digest(original.texts)]);
  const reflect = gate.askerFor("reflector");

  return {
    parts: suite.parts,
    original,
    train,
    validation,
    seed: suite.settings.seed,
    maxExamples: suite.settings.maxExamples,
    emit: journal.emit,
    known: (candidate, on) => evaluator.known(candidate, on),
    evaluate(candidate, cases) {
      keepBack();
      return evaluator.evaluate(candidate, cases);
    },
    reflect(question) {
      keepBack();
      return reflect(question);
    },
    room() {
      const byCalls = (plan.searchCalls - gate.used.calls) / callsPerCase;
      const { usd } = plan.cap;
      const byUsd =
        usd === undefined || dearest() === 0 ? byCalls : (usd - gate.used.usd - testUsd() - worstUsd) / dearest();
      return Math.floor(Math.min(byCalls, byUsd));
    },
    enlist(texts, origin) {
      const key = digest(texts);
      if (enlisted.has(key)) return undefined;
      enlisted.add(key);
      const id = ids.get(key) ?? journal.view.candidates.size;
      journal.emit({ type: "candidate", id, ...origin, texts });
      return { id, texts };
    },
  };
}
