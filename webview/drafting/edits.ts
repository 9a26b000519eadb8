import { useRef, useState } from "preact/hooks";
import type { FromDrafting, ShownRow } from "../../src/worker/messages/drafting";
import { sender } from "../host";

const send = sender<FromDrafting>();

/** The grid's rows as the user changes them. Each change is drawn at once, and sent to the host to be written. */
export interface RowEdits {
  rows: readonly ShownRow[];
  /** The index of the row that a key labels. */
  cursor: number;
  canUndo: boolean;
  load(rows: ShownRow[]): void;
  moveTo(index: number): void;
  move(by: number): void;
  /** Any edit also says that the row is checked. With `goesOn`, it is undone together with the one before it. */
  set(index: number, cells: ShownRow["cells"], goesOn?: boolean): void;
  /** Sets cells of the cursor's row, and goes to the next. */
  setAndAdvance(cells: ShownRow["cells"]): void;
  remove(index: number): void;
  add(total: number): void;
  undo(): void;
  markUnsaved(ids: readonly number[]): void;
}

interface State {
  rows: readonly ShownRow[];
  cursor: number;
}

export function useRowEdits(): RowEdits {
  // Keys can come faster than the page is drawn, so each change starts from the latest state.
  const latest = useRef<State & { steps: (State & { step: number })[]; count: number }>({
    rows: [],
    cursor: 0,
    steps: [],
    count: 0,
  });
  const now = latest.current;
  const [, redraw] = useState({});
  const update = (changes: Partial<State>): void => {
    Object.assign(now, changes);
    now.cursor = Math.max(0, Math.min(now.cursor, now.rows.length - 1));
    redraw({});
  };
  const begin = (cursor: number): number => {
    now.steps.push({ rows: now.rows, cursor, step: ++now.count });
    return now.count;
  };
  const set: RowEdits["set"] = (index, cells, goesOn) => {
    const row = now.rows[index];
    if (!row) return;
    const all = { ...row.cells, ...cells };
    // A new row is written once it has some text.
    const isNew = row.id < 0 && Object.keys(row.cells).length === 0;
    if (isNew && Object.keys(cells).length === 0) return;
    send({ type: "edit", step: goesOn ? now.count : begin(index), id: row.id, cells });
    update({ rows: now.rows.with(index, { ...row, cells: all, isUnchecked: false, doubt: undefined }), cursor: index });
  };
  return {
    rows: now.rows,
    cursor: now.cursor,
    canUndo: now.steps.length > 0,
    load(rows) {
      now.steps = [];
      update({ rows, cursor: 0 });
    },
    moveTo: (cursor) => update({ cursor }),
    move: (by) => update({ cursor: now.cursor + by }),
    set,
    setAndAdvance(cells) {
      const row = now.rows[now.cursor];
      // Confirming a row that is checked already would be a step that Undo seems to skip.
      if (Object.keys(cells).length > 0 || row?.isUnchecked || row?.doubt) set(now.cursor, cells);
      update({ cursor: now.cursor + 1 });
    },
    remove(index) {
      const row = now.rows[index];
      if (!row) return;
      send({ type: "edit", step: begin(index), id: row.id });
      update({ rows: now.rows.toSpliced(index, 1), cursor: index });
    },
    add(total) {
      const step = begin(now.cursor);
      const number = Math.max(total, ...now.rows.map((row) => row.number)) + 1;
      update({ rows: [{ id: -step, number, cells: {}, isUnchecked: false }, ...now.rows], cursor: 0 });
    },
    markUnsaved: (ids) =>
      update({ rows: now.rows.map((row) => (ids.includes(row.id) ? { ...row, doubt: "not saved" } : row)) }),
    undo() {
      const last = now.steps.pop();
      if (!last) return;
      send({ type: "undo", step: last.step });
      update({ rows: last.rows, cursor: last.cursor });
    },
  };
}
