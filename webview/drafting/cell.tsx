import type { VNode } from "preact";
import { useState } from "preact/hooks";

interface CellProps {
  label: string;
  text: string;
  disabled: boolean;
  /** Called at each keystroke, so that closing the tab loses nothing. `isFirst` starts a new step to undo. */
  onInput(text: string, isFirst: boolean): void;
  onFocus?(): void;
  /** If set, Enter ends the typing of a one-line text, and Shift+Enter breaks the line. */
  onEnter?(): void;
}

/** A cell keeps the typed text to itself until the focus leaves, so that a message from the host does not wipe it. */
export function Cell({ label, text, disabled, onInput, onFocus, onEnter }: CellProps): VNode {
  const [typed, setTyped] = useState<string>();
  return (
    <textarea
      aria-label={label}
      disabled={disabled}
      value={typed ?? text}
      onFocus={onFocus}
      onInput={({ currentTarget, inputType }) => {
        // The browser has one history for the page, so its Undo reaches cells that were typed in long ago.
        if (typed === undefined && inputType?.startsWith("history")) {
          currentTarget.value = text;
          return;
        }
        const { value } = currentTarget;
        onInput(value, typed === undefined);
        setTyped(value);
      }}
      onKeyDown={(event) => {
        const { key, shiftKey, isComposing, currentTarget } = event;
        const ends = onEnter && key === "Enter" && !shiftKey && !isComposing && !currentTarget.value.includes("\n");
        if (ends || key === "Escape") currentTarget.blur();
        if (!ends) return;
        event.preventDefault();
        onEnter();
      }}
      onBlur={() => setTyped(undefined)}
    />
  );
}
