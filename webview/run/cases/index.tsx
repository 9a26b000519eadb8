import type { VNode } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import {
  type Baseline,
  byKind,
  type CandidateView,
  type CaseChange,
  changesOf,
  type RunView,
} from "../../../src/runs/view";
import { type CaseFilter, filterCases, labelsAmong } from "../../../src/runs/view/case-table";
import { Button, Choice } from "../../components/controls";
import { ConfusionMatrix } from "./confusion";
import { Filters } from "./filters";
import { CaseRow } from "./row";

type Kind = CaseChange["kind"] | "all";

const TITLES: Record<Kind, string> = {
  broke: "Broken",
  fixed: "Fixed",
  failing: "Failing",
  error: "Errors",
  passing: "Passing",
  unscored: "Not scored",
  all: "All",
};
const PAGE = 40;

/** Some cases that another part of the panel points at. */
export interface CaseFocus {
  name: string;
  ids: readonly number[];
}

interface CasesProps {
  view: RunView;
  candidate: CandidateView;
  /** What "fixed" and "broken" are measured against. */
  base: Baseline | undefined;
  focus?: CaseFocus;
}

/** A candidate's cases as a table, with search, filters and the confusion of their labels. */
export function Cases({ view, candidate, base, focus }: CasesProps): VNode {
  const [picked, pick] = useState<Kind>();
  const [filter, setFilter] = useState<CaseFilter>({});
  const [shown, show] = useState(PAGE);
  const section = useRef<HTMLElement>(null);
  const all = useMemo(
    () => changesOf(view, candidate, base),
    [candidate, candidate.results.size, base, base?.results.size, view.ended],
  );
  const labels = useMemo(() => labelsAmong(all), [all]);
  const change = (next: CaseFilter, kind = picked): void => {
    setFilter(next);
    pick(kind);
    show(PAGE);
  };
  useEffect(() => {
    if (!focus) return;
    change({ ids: focus.ids }, "all");
    section.current?.scrollIntoView();
  }, [focus]);

  const found = filterCases(all, filter, labels);
  const groups = new Map<Kind, CaseChange[]>([...byKind(found), ["all", found]]);
  const kinds: Kind[] = [
    ...(base ? (["broke", "fixed"] as const) : []),
    "failing",
    ...(groups.has("error") ? (["error"] as const) : []),
    "passing",
    ...(groups.has("unscored") ? (["unscored"] as const) : []),
    "all",
  ];
  const kind = picked && kinds.includes(picked) ? picked : (kinds.find((each) => groups.has(each)) ?? "all");
  const rows = groups.get(kind) ?? [];
  const hasExpected = all.some((each) => each.case.expected !== null);

  return (
    <section ref={section} class="cases" aria-label="Cases">
      {labels.length > 0 && (
        <ConfusionMatrix
          changes={all}
          labels={labels}
          filter={filter}
          onPick={(label, answered) => change({ ...filter, label, answered }, "all")}
        />
      )}
      <Filters {...{ filter, labels }} checks={view.started.checks} focus={focus?.name} onChange={change} />
      <Choice
        label="Cases"
        options={kinds.map((each) => [each, `${TITLES[each]} ${groups.get(each)?.length ?? 0}`])}
        value={kind}
        onChange={(next) => change(filter, next)}
      />
      {rows.length === 0 ? (
        <p class="faint">None.</p>
      ) : (
        <table class="case-table" aria-label={`${TITLES[kind]} cases`}>
          <thead>
            <tr>
              {["Case", "Input", ...(hasExpected ? ["Expected"] : []), "Output", "Feedback"].map((name) => (
                <th key={name} scope="col" class={name.toLowerCase()}>
                  {name}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice(0, shown).map((row) => (
              <CaseRow
                key={row.case.id}
                change={row}
                candidate={candidate.id}
                started={view.started}
                hasExpected={hasExpected}
              />
            ))}
          </tbody>
        </table>
      )}
      {rows.length > shown && (
        <div class="actions">
          <Button secondary onClick={() => show(shown + 5 * PAGE)}>
            Show more
          </Button>
          <span class="faint">
            {shown} of {rows.length}
          </span>
        </div>
      )}
    </section>
  );
}
