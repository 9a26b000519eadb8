import { shortened } from "../../base/text/wording";
import type { EventOf, RunEvent } from "../events";
import { bestOf, type CandidateView, type CaseResult, isSearch, type RunView, referenceOf, tallyOf } from "./index";
import { objectiveValue } from "./tradeoffs";

/** What the panel is given of a run: events cut to what a screen shows, or a whole view as one text. */

/** More of one input or output than this is of no use on a screen. The journal has it all. */
const SHOWN_CHARACTERS = 10_000;

interface Overview extends Omit<RunView, "pauses" | "cases" | "candidates"> {
  cases: EventOf<"case">[];
  candidates: (Omit<CandidateView, "results"> & { results: CaseResult[] })[];
}

const shownCase = (on: EventOf<"case">): EventOf<"case"> => ({ ...on, input: shortened(on.input, SHOWN_CHARACTERS) });
const shownResult = (result: CaseResult): CaseResult => ({
  ...result,
  output: result.output && shortened(result.output, SHOWN_CHARACTERS),
});

export function forScreen(event: RunEvent): RunEvent {
  if (event.type === "searchable") return { ...event, inputs: "" };
  if (event.type === "call") return { ...event, reply: { ...event.reply, text: "" } };
  return event.type === "case" ? shownCase(event) : event.type === "result" ? shownResult(event) : event;
}

/**
 * A view as JSON. For a search, only the original and the best candidate keep their results, since the panel opens on
 * those.
 */
export function overviewOf(view: RunView): string {
  const { pauses, cases, candidates, ...rest } = view;
  const overview: Overview = {
    ...rest,
    cases: [...cases.values()].map(shownCase),
    candidates: [...candidates.values()].map((each) => {
      if (
        !isSearch(view.started) ||
        each.id === 0 ||
        each === referenceOf(view) ||
        each === bestOf(view) ||
        each.results.size === 0
      )
        return { ...each, results: [...each.results.values()].map(shownResult) };
      const totals = {
        ...tallyOf(view, each),
        usd: objectiveValue(view, each, "usd"),
        ms: objectiveValue(view, each, "ms"),
      };
      return { ...each, results: [], totals };
    }),
  };
  return JSON.stringify(overview);
}

export function viewFrom(overview: string): RunView {
  const { cases, candidates, ...rest }: Overview = JSON.parse(overview);
  return {
    ...rest,
    pauses: new Map(),
    cases: new Map(cases.map((on) => [on.id, on])),
    candidates: new Map(
      candidates.map((each) => [each.id, { ...each, results: new Map(each.results.map((one) => [one.case, one])) }]),
    ),
  };
}

export function lacksResults(candidate: CandidateView | undefined): boolean {
  return candidate?.totals !== undefined && candidate.results.size === 0;
}
