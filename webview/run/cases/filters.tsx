import type { VNode } from "preact";
import type { CaseFilter } from "../../../src/runs/view/case-table";

interface FiltersProps {
  filter: CaseFilter;
  checks: readonly string[];
  labels: readonly string[];
  /** What the filter's `ids` are. */
  focus: string | undefined;
  onChange(filter: CaseFilter): void;
}

export function Filters({ filter, checks, labels, focus, onChange }: FiltersProps): VNode {
  const chip = (text: string | undefined, without: CaseFilter): VNode => (
    <button type="button" class="chip" aria-label={`Remove the filter: ${text}`} onClick={() => onChange(without)}>
      {text} ✕
    </button>
  );
  return (
    <div class="filters">
      <input
        type="search"
        aria-label="Search the cases"
        placeholder="Search the cases"
        value={filter.search ?? ""}
        onInput={({ currentTarget }) => onChange({ ...filter, search: currentTarget.value })}
      />
      {checks.length > 1 && (
        <Select
          name="Check"
          any="Any check"
          options={checks.map((check) => `Fails ${check}`)}
          at={filter.check}
          onChange={(check) => onChange({ ...filter, check })}
        />
      )}
      {labels.length > 0 && (
        <Select
          name="Expected label"
          any="Any label"
          options={labels}
          at={labels.indexOf(filter.label ?? "")}
          onChange={(at) => onChange({ ...filter, label: labels[at ?? -1], answered: undefined })}
        />
      )}
      {filter.answered !== undefined && chip(`answered ${filter.answered}`, { ...filter, answered: undefined })}
      {filter.ids && chip(focus, { ...filter, ids: undefined })}
    </div>
  );
}

interface SelectProps {
  name: string;
  /** The first option, which filters nothing out. */
  any: string;
  options: readonly string[];
  at: number | undefined;
  onChange(at: number | undefined): void;
}

function Select({ name, any, options, at = -1, onChange }: SelectProps): VNode {
  return (
    <select
      aria-label={name}
      value={at}
      onChange={({ currentTarget: { selectedIndex } }) => onChange(selectedIndex > 0 ? selectedIndex - 1 : undefined)}
    >
      {[any, ...options].map((option, index) => (
        <option key={index} value={index - 1}>
          {option}
        </option>
      ))}
    </select>
  );
}
