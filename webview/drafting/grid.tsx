import type { ComponentChildren, VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import * as z from "zod";
import type { ShownGrid } from "../../src/worker/messages/drafting";
import { Button } from "../components/controls";
import { useSavedState } from "../components/page";
import { Cell } from "./cell";
import type { RowEdits } from "./edits";

const KEYS = "1234567890abcdefghijklmnopqrstuvwxyz";
const PAGE = 100;
const NO_LABELS: string[] = [];

interface GridProps {
  grid: ShownGrid;
  edits: RowEdits;
  busy: boolean;
  /** Stays in view with the keys. */
  children: ComponentChildren;
}

/** The cases, with a key for each label. */
export function CaseGrid({ grid, edits, busy, children }: GridProps): VNode {
  const { columns, label } = grid;
  const { rows, cursor } = edits;
  const [shown, show] = useState(PAGE);
  // A label keeps its key while the file has it, and a new one gets the next.
  const [known, remember] = useSavedState(z.array(z.string()), NO_LABELS);
  const [typed, setTyped] = useState<string[]>([]);
  const present = [...grid.labels, ...typed];
  const labels = [...new Set([...known.filter((each) => present.includes(each)), ...present])].slice(0, KEYS.length);
  const confirm = (): void =>
    label !== undefined && !rows[cursor]?.cells[label]?.trim() ? edits.move(1) : edits.setAndAdvance({});
  const give = (answer: string | undefined): void => {
    if (label !== undefined && answer !== undefined) edits.setAndAdvance({ [label]: answer });
  };
  const current = useRef<HTMLTableRowElement>(null);
  const follows = useRef(false);
  useEffect(() => {
    if (follows.current) current.current?.scrollIntoView({ block: "nearest" });
    follows.current = true;
  }, [cursor, rows.length]);
  useEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      const { key, target, ctrlKey, metaKey, altKey, shiftKey } = event;
      const isIn = (selector: string): boolean => target instanceof Element && target.closest(selector) !== null;
      if (busy || altKey || shiftKey || isIn("textarea, input")) return;
      if (ctrlKey || metaKey) {
        if (key !== "z") return;
        edits.undo();
      } else if (key === "ArrowDown" || key === "ArrowUp") edits.move(key === "ArrowDown" ? 1 : -1);
      else if (key === "Enter" && !isIn("button, vscode-button, summary")) confirm();
      else if (key.length === 1 && labels[KEYS.indexOf(key)] !== undefined) give(labels[KEYS.indexOf(key)]);
      else return;
      event.preventDefault();
      // VS Code would run the browser's own Undo as well.
      event.stopImmediatePropagation();
    };
    addEventListener("keydown", onKey, true);
    return () => removeEventListener("keydown", onKey, true);
  });
  const isWide = (column: string): boolean =>
    rows.slice(0, PAGE).some(({ cells }) => (cells[column]?.length ?? 0) > 24);
  const visible = rows.slice(0, Math.max(shown, cursor + 10));
  const learn = (answer: string): void => {
    const isLabel = answer !== "" && answer.length <= 60 && !/^[[{]/.test(answer);
    if (isLabel && (grid.labels.length > 0 || rows.filter(({ cells }) => cells[label ?? ""]).length < 12)) {
      setTyped((old) => [...old, answer]);
      remember(() => [...new Set([...labels, answer])]);
    }
  };

  return (
    <section aria-label="Cases">
      <div class="pinned">
        {children}
        {/* A click must leave the focus on the page, or Enter would press the same button again. */}
        <div class="keys" role="toolbar" aria-label="Labels" onMouseDown={(event) => event.preventDefault()}>
          <button type="button" disabled={busy} onClick={confirm}>
            <kbd>Enter</kbd> It is right
          </button>
          <button type="button" disabled={busy || !edits.canUndo} onClick={edits.undo}>
            <kbd>{/Mac/.test(navigator.platform) ? "⌘Z" : "Ctrl+Z"}</kbd> Undo
          </button>
          {labels.map((each, at) => (
            <button key={each} type="button" disabled={busy} onClick={() => give(each)}>
              <kbd>{KEYS[at]}</kbd> {each}
            </button>
          ))}
          <button type="button" disabled={busy || !columns[0]?.isEditable} onClick={() => edits.add(grid.total)}>
            Add a Case
          </button>
        </div>
      </div>
      <table class="sheet">
        <thead>
          <tr>
            <td />
            {columns.map(({ name }) => (
              <th key={name} scope="col" class={isWide(name) ? "wide" : undefined}>
                {name}
              </th>
            ))}
            <td />
          </tr>
        </thead>
        <tbody>
          {visible.map(({ id, number, cells, doubt, isUnchecked }, at) => (
            <tr
              key={id}
              ref={at === cursor ? current : undefined}
              aria-current={at === cursor}
              onClick={() => edits.moveTo(at)}
            >
              <th scope="row" class="faint">
                {number} {!isUnchecked && !doubt && <span title="Checked by a person">✓</span>}
                {doubt && <small class="doubt">{doubt}</small>}
              </th>
              {columns.map(({ name, isEditable }) => (
                <td key={name} data-column={name} onFocusOut={() => name === label && learn(cells[name]?.trim() ?? "")}>
                  {isEditable ? (
                    <Cell
                      label={`${name} of case ${number}`}
                      text={cells[name] ?? ""}
                      disabled={busy}
                      onFocus={() => edits.moveTo(at)}
                      onInput={(text, isFirst) => edits.set(at, { [name]: text }, !isFirst)}
                      onEnter={name === label ? confirm : undefined}
                    />
                  ) : (
                    <div class="text fixed">{cells[name]}</div>
                  )}
                </td>
              ))}
              <td>
                <button
                  type="button"
                  class="link"
                  disabled={busy}
                  aria-label={`Delete case ${number}`}
                  onClick={() => edits.remove(at)}
                >
                  Delete
                </button>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length > visible.length && (
        <div class="actions">
          <Button secondary onClick={() => show(visible.length + 5 * PAGE)}>
            Show more
          </Button>
          <span class="faint">
            {visible.length} of {rows.length}
          </span>
        </div>
      )}
    </section>
  );
}
