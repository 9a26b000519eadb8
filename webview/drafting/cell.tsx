import type { VNode } from "preact";
import { useState } from "preact/hooks";

interface CellProps {
  label: string;
  text: string;
  disabled: boolean;
  /** Called at each keystroke, so that closing the tab loses nothing. `isFirst` starts a new step to undo. */
  onInput(text: string, isFirst: boolean): void;
  onFocus?(): void;
}

/** A cell keeps the typed text to itself until the focus leaves, so that a message from the host does not wipe it. */
export function Cell({ label, text, disabled, onInput, onFocus }: CellProps): VNode {
  const [typed, setTyped] = useState<string>();
  return (
    <textarea
      aria-label={label}
      disabled={disabled}
      value={typed ?? text}
      onFocus={onFocus}
      onInput={({ currentTarget: { value } }) => {
        onInput(value, typed === undefined);
        setTyped(value);
      }}
      onKeyDown={({ key, currentTarget }) => key === "Escape" && currentTarget.blur()}
      onBlur={() => setTyped(undefined)}
    />
  );
}
