import type { VNode } from "preact";

interface MarkerProps {
  id: number;
  x: number;
  y: number;
  /** Filled, hollow, or hollow and dashed. */
  weight: "strong" | "plain" | "faint";
  description: string;
  selected: boolean;
  onSelect(id: number): void;
}

/** A candidate in a chart, with its number on it. */
export function Marker({ id, x, y, weight, description, selected, onSelect }: MarkerProps): VNode {
  return (
    <button
      type="button"
      class={`marker ${weight}`}
      style={{ left: `${x}%`, top: `${y}%` }}
      title={`#${id}: ${description}`}
      aria-label={`#${id}: ${description}`}
      aria-pressed={selected}
      onClick={() => onSelect(id)}
    >
      {id}
    </button>
  );
}
