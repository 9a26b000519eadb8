import path from "node:path";
import { groupBy } from "../../../../base/lists";
import { shortened } from "../../../../base/text/wording";
import { answerOf, labelsOf } from "../../../../cases/labels";
import type { Candidate } from "../../../../engine/evaluation/evaluator";
import type { EventOf } from "../../../../runs/events";
import { clustersOf } from "../reflection/clusters";
import type { Search } from "../search";
import { failuresOf } from "./evidence";
import type { Diagnosis } from "./reply";

const SHOWN_CHARACTERS = 300;

/** What a search leaves for the user: the winner's remaining failures by kind, and the answers to check. Makes no call. */
export function findingsOf(search: Search, winner: Candidate, { kinds, suspects }: Diagnosis): EventOf<"findings"> {
  const failures = failuresOf(search, winner).filter((failure) => !suspects.has(failure.case.id));
  const named = groupBy(failures, (failure) => kinds.findLast(({ cases }) => cases.includes(failure.case.id))?.kind);
  // The reflector never saw the other failures, so the checks' feedback has to name them.
  const unnamed = clustersOf(named.get(undefined) ?? [], labelsOf(search.cases)).map(
    (cluster) => [shortened(cluster[0]?.feedback.split("\n")[0] ?? "", SHOWN_CHARACTERS), cluster] as const,
  );
  const remaining = [...named, ...unnamed]
    .flatMap(([kind, group]) => (kind === undefined ? [] : [{ kind, cases: group.map((failure) => failure.case.id) }]))
    .sort((a, b) => b.cases.length - a.cases.length);
  return {
    type: "findings",
    remaining,
    suspects: search.cases
      .flatMap((on) => {
        const reason = suspects.get(on.id);
        if (reason === undefined || on.expected === undefined) return [];
        const [input, expected] = [shortened(on.input, SHOWN_CHARACTERS), shortened(answerOf(on), SHOWN_CHARACTERS)];
        const place = `${path.basename(on.location.file)}${on.location.line ? `:${on.location.line}` : ""}`;
        return [{ case: on.id, place, input, expected, reason }];
      })
      .sort((a, b) => a.case - b.case),
  };
}
