import { groupBy, mean } from "../../base/lists";
import { meanScore } from "../../base/statistics";
import {
  ALL_ROLES,
  type Cap,
  type Ended,
  type EventOf,
  type Plan,
  type RunEvent,
  type Started,
  type Usage,
} from "../events";
import { addByRole, NO_USAGE, type RoleSpend, withCall } from "./spend";

export type CaseResult = EventOf<"result">;

export interface CandidateView extends Omit<EventOf<"candidate">, "type"> {
  state: "running" | "pooled" | "dropped";
  dropped?: string;
  /** By case id. */
  results: Map<number, CaseResult>;
  /** Set in an overview, where the totals stand in for the candidate's results until the panel asks for those. */
  totals?: Tally & { usd: number | null; ms: number | null };
}

/** A run as people see it. The panel, the CLI and the history all show this fold of the journal's events. */
export interface RunView {
  started: Started;
  cap: Cap;
  /** The latest plan, once calls have been measured. Read it with `planOf`. */
  planned?: EventOf<"planned">;
  usage: Usage;
  roles: RoleSpend[];
  /** Under a dollar cap: the likely cost of requests with no reply. */
  unconfirmedUsd: number;
  /** Under a cap in calls: the calls that were answered, are in flight, or were cut off. */
  sentCalls?: number;
  /** Why calls wait, by model. */
  pauses: Map<string, string>;
  elapsedMs: number;
  notices: string[];
  cases: Map<number, EventOf<"case">>;
  candidates: Map<number, CandidateView>;
  failedProposals: EventOf<"proposal-failed">[];
  /** The change that waits for the user's approval. */
  waiting?: EventOf<"proposed">;
  contributions: EventOf<"contribution">[];
  agreement?: EventOf<"agreement">;
  findings?: EventOf<"findings">;
  previous?: EventOf<"previous">;
  /** The best candidate's id after each one was rated. */
  bests: number[];
  searched?: EventOf<"searched">;
  ended?: Ended;
}

export function startView(started: Started): RunView {
  return {
    started,
    cap: started.plan.cap,
    usage: { ...NO_USAGE, usd: started.plan.estimate.usd === null ? null : 0 },
    roles: [],
    unconfirmedUsd: 0,
    pauses: new Map(),
    elapsedMs: 0,
    notices: [],
    cases: new Map(),
    candidates: new Map(),
    failedProposals: [],
    contributions: [],
    bests: [],
  };
}

/** Adds one event to a view. The view is changed in place, since a run has tens of thousands of events. */
export function fold(view: RunView, event: RunEvent): RunView {
  switch (event.type) {
    case "resumed":
      view.cap = event.cap;
      view.ended = undefined;
      view.pauses.clear();
      view.waiting = undefined;
      break;
    case "planned":
      view.planned = event;
      view.notices = view.notices.filter((notice) => !event.outdates?.includes(notice));
      break;
    case "notice":
      view.notices.push(event.message);
      break;
    case "case":
      view.cases.set(event.id, event);
      break;
    case "call":
      view.usage = withCall(view.usage, event);
      addByRole(view.roles, event, event.model ?? view.started.models[event.role] ?? "");
      view.elapsedMs = event.elapsedMs;
      break;
    case "sent":
      view.sentCalls = event.calls;
      break;
    case "unconfirmed":
      view.unconfirmedUsd = event.usd;
      break;
    case "pause":
      if (event.message === null) view.pauses.delete(event.model);
      else view.pauses.set(event.model, event.message);
      break;
    case "result": {
      const candidate = view.candidates.get(event.candidate);
      candidate?.results.set(event.case, event);
      if (candidate) tallies.delete(candidate);
      break;
    }
    case "candidate":
      view.candidates.set(event.id, {
        ...event,
        state: "running",
        results: view.candidates.get(event.id)?.results ?? new Map(),
      });
      break;
    case "proposal-failed":
      view.failedProposals.push(event);
      break;
    case "proposed":
      view.waiting = event;
      break;
    case "decided":
      view.waiting = undefined;
      break;
    case "contribution":
      view.contributions.push(event);
      break;
    case "agreement":
      view.agreement = event;
      break;
    case "findings":
      view.findings = event;
      break;
    case "previous":
      view.previous = event;
      break;
    case "rated": {
      const candidate = view.candidates.get(event.candidate);
      if (candidate) Object.assign(candidate, { state: event.dropped ? "dropped" : "pooled", dropped: event.dropped });
      view.bests.push(event.best);
      break;
    }
    case "searched":
      view.searched = event;
      for (const candidate of view.candidates.values()) {
        const dropped = candidate.round === 0 ? "It was only run to measure an alternative" : "The search ended first";
        if (candidate.state === "running") Object.assign(candidate, { state: "dropped", dropped });
      }
      break;
    case "ended":
      view.ended = event;
      view.pauses.clear();
      view.waiting = undefined;
      view.elapsedMs = event.elapsedMs;
      break;
  }
  return view;
}

/** Folds a batch of events into a view, or into a new one where the batch starts a run. */
export function foldAll(view: RunView | undefined, events: readonly RunEvent[]): RunView | undefined {
  return events.reduce(
    (soFar, event) => (event.type === "started" ? startView(event) : soFar && fold(soFar, event)),
    view,
  );
}

export function planOf({ started, planned }: RunView): Plan {
  return planned?.plan ?? started.plan;
}

/** The spend of each role, in a fixed order that does not depend on which replied first. */
export function rolesOf({ roles }: RunView): RoleSpend[] {
  return roles.toSorted((a, b) => ALL_ROLES.indexOf(a.role) - ALL_ROLES.indexOf(b.role));
}

/** Whether a run searches for a better prompt. Only a search has training cases, a winner and candidates to apply. */
export function isSearch({ plan }: Pick<Started, "plan">): boolean {
  return plan.cases.train > 0;
}

export function passed({ score, pass }: Pick<CaseResult, "score" | "pass">): boolean {
  return score !== null && (pass ?? score === 1);
}

/** Whether the case has an output, and its file asks for no check. It neither passes nor fails. */
export function isUnscored({ score, error }: Pick<CaseResult, "score" | "error">): boolean {
  return score === null && error === null;
}

/** The cases that an `eval` is to score. */
export function caseIdsOf({ only, plan }: Started): number[] {
  return only ?? [...Array(plan.cases.validation).keys()];
}

export function errorCountOf(view: RunView): number {
  return [...view.candidates.values()].reduce((sum, candidate) => sum + tallyOf(view, candidate).errors, 0);
}

export function errorsOf({ candidates }: RunView): CaseResult[] {
  return [...candidates.values()].flatMap(({ results }) => [...results.values()].filter(({ error }) => error !== null));
}

/** The winner, or the best so far. */
export function bestOf(view: RunView): CandidateView | undefined {
  return view.candidates.get(view.searched?.winner ?? view.bests.at(-1) ?? 0);
}

/** The move of the candidate that is the user's own text on the baseline model. */
export const BASELINE = "baseline";

/** What a winner is held against: the user's own text, on the baseline model once that has run. */
export function referenceOf({ started, candidates }: RunView): CandidateView | undefined {
  const last = started.baseline && candidates.get(candidates.size - 1);
  return last?.move === BASELINE ? last : candidates.get(0);
}

/** A candidate's ancestors and itself, the user's own text first. */
export function ancestryOf(view: RunView, candidate: CandidateView): CandidateView[] {
  const parent = candidate.parent === null ? undefined : view.candidates.get(candidate.parent);
  return [...(parent ? ancestryOf(view, parent) : []), candidate];
}

export interface ScoreSummary {
  /** The mean over the validation cases that got a score. */
  score: number | null;
  checks: (number | null)[];
  cases: number;
  errors: number;
}

export interface Tally {
  standing: ScoreSummary;
  /** Errors on the cases of every split. */
  errors: number;
}

/**
 * Caches each candidate's tally, since the panel asks for all of them on every frame. A new result clears its
 * candidate's entry.
 */
const tallies = new WeakMap<CandidateView, Tally>();

export function tallyOf(view: RunView, candidate: CandidateView): Tally {
  const tally = candidate.totals ??
    tallies.get(candidate) ?? {
      standing: summarizeResults(view, validationResults(view, candidate)),
      errors: [...candidate.results.values()].filter(({ error }) => error !== null).length,
    };
  tallies.set(candidate, tally);
  return tally;
}

export function validationResults(view: RunView, { results }: CandidateView): CaseResult[] {
  return [...results.values()].filter((result) => view.cases.get(result.case)?.side === "validation");
}

export function scoreSummaryOf(view: RunView, candidate: CandidateView | undefined): ScoreSummary {
  return candidate ? tallyOf(view, candidate).standing : summarizeResults(view, []);
}

function summarizeResults(view: RunView, results: readonly CaseResult[]): ScoreSummary {
  const meanOf = (pick: (result: CaseResult) => number | null | undefined): number | null =>
    mean(results.flatMap((result) => pick(result) ?? []));
  return {
    score: meanScore(results),
    checks: view.started.checks.map((_, at) => meanOf(({ checks }) => checks[at])),
    cases: results.length,
    errors: results.filter(({ error }) => error !== null).length,
  };
}

/** The best candidate's standing after each rating: what the sparklines draw. */
export function trendOf(view: RunView): ScoreSummary[] {
  return view.bests.map((id) => scoreSummaryOf(view, view.candidates.get(id)));
}

export interface CaseChange {
  case: EventOf<"case">;
  kind: "fixed" | "broke" | "failing" | "error" | "passing" | "unscored";
  before: Pick<CaseResult, "score" | "output" | "trace"> | undefined;
  after: CaseResult;
}

/** The results that a candidate's are measured against, by case id. */
export type Baseline = { results: ReadonlyMap<number, NonNullable<CaseChange["before"]>> };

/** The evaluation before this one, as far as its results differ. */
export function previousOf({ previous }: RunView): Baseline | undefined {
  return previous && { results: new Map(previous.results.map((result) => [result.case, result])) };
}

/** The best candidate or, in a comparison, the cell with the highest score. In a check it is the working copy. */
export function leaderOf(view: RunView): CandidateView | undefined {
  if (view.started.overrides?.base) return view.candidates.get(1);
  const scoreOf = (cell: CandidateView): number => scoreSummaryOf(view, cell).score ?? Number.NEGATIVE_INFINITY;
  return view.started.compare ? [...view.candidates.values()].sort((a, b) => scoreOf(b) - scoreOf(a))[0] : bestOf(view);
}

/** A candidate's cases beside those of another. A case counts as fixed or broken only if both candidates scored it. */
export function changesOf(view: RunView, candidate: CandidateView, base: Baseline | undefined): CaseChange[] {
  return [...candidate.results.values()]
    .sort((a, b) => a.case - b.case)
    .flatMap((after) => {
      const before = base === candidate ? undefined : base?.results.get(after.case);
      const known = view.cases.get(after.case);
      return known
        ? [
            {
              case: after.varied ? { ...known, ...after.varied } : known,
              kind: kindOf(before?.score ?? null, after),
              before,
              after,
            },
          ]
        : [];
    });
}

/** The ids of the search's cases on which a candidate beat its parent. */
export function casesFixedBy(view: RunView, candidate: CandidateView): number[] {
  return changesOf(view, candidate, view.candidates.get(candidate.parent ?? -1)).flatMap(({ case: on, kind }) =>
    kind === "fixed" && on.side !== "test" ? on.id : [],
  );
}

/** A case whose score changed is listed twice, since a case that improved may still be failing. */
export function byKind(changes: readonly CaseChange[]): Map<CaseChange["kind"], CaseChange[]> {
  const changed = changes.filter(({ kind }) => kind === "fixed" || kind === "broke");
  return new Map([...groupBy(changed, ({ kind }) => kind), ...groupBy(changes, ({ after }) => kindOf(null, after))]);
}

function kindOf(before: number | null, after: CaseResult): CaseChange["kind"] {
  if (after.score === null) return isUnscored(after) ? "unscored" : "error";
  if (before !== null && before !== after.score) return after.score > before ? "fixed" : "broke";
  return passed(after) ? "passing" : "failing";
}
