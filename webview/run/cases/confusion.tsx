import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { CaseChange } from "../../../src/runs/view";
import { type CaseFilter, confusionOf } from "../../../src/runs/view/case-table";

interface ConfusionProps {
  changes: readonly CaseChange[];
  labels: string[];
  filter: CaseFilter;
  onPick(label: string, answered: string): void;
}

/** Expected labels against given ones. A count shows its cases. */
export function ConfusionMatrix(props: ConfusionProps): VNode {
  const [isOpen, open] = useState(false);
  return (
    <details class="confusion" onToggle={({ currentTarget }) => open(currentTarget.open)}>
      <summary>Confusion matrix</summary>
      {isOpen && <Matrix {...props} />}
    </details>
  );
}

function Matrix({ changes, labels, filter, onPick }: ConfusionProps): VNode {
  const { columns, countOf } = useMemo(() => confusionOf(changes, labels), [changes, labels]);
  return (
    <table aria-label="Confusion matrix">
      <thead>
        <tr>
          <td class="faint">expected ↓ answered →</td>
          {columns.map((answered) => (
            <th key={answered} scope="col">
              <span>{answered}</span>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {labels.map((label) => (
          <tr key={label}>
            <th scope="row">{label}</th>
            {columns.map((answered) => (
              <td key={answered}>
                {countOf(label, answered) > 0 && (
                  <button
                    type="button"
                    class={answered === label ? "right" : "wrong"}
                    aria-label={`${label} answered as ${answered}: ${countOf(label, answered)}`}
                    aria-pressed={filter.label === label && filter.answered === answered}
                    onClick={() => onPick(label, answered)}
                  >
                    {countOf(label, answered)}
                  </button>
                )}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
