import { Problem } from "../../../base/problem";
import type { EditedFile, Reversal, RowKey } from "../../../cases/editing";
import type { WorkerApi } from "../../../worker/api";
import type { FromDrafting } from "../../../worker/messages/drafting";
import { saveFiles } from "../../workbench/documents";

type Edit = Extract<FromDrafting, { type: "edit" }>;

/** Writes the grid's edits to its file as they are typed, and takes them back. */
export class GridWriter {
  private readonly keys: Map<number, RowKey>;
  private readonly steps = new Map<number, { id: number; key: RowKey | undefined; reversals: Reversal[] }>();
  private readonly waiting: Edit[] = [];
  /** By row. Each is tried again with the row's next edit, and on `retry`. */
  private readonly refused = new Map<number, Edit>();
  private writing: Promise<void> | undefined;

  constructor(
    private readonly worker: WorkerApi,
    readonly edited: EditedFile,
    keys: readonly RowKey[],
  ) {
    this.keys = new Map(keys.map((key) => [key.at, key]));
  }

  /** Resolves once all edits so far are written. Keystrokes that come while the file is being written share one write. */
  write(edit?: Edit): Promise<void> {
    const last = this.waiting.at(-1);
    if (edit?.cells && last?.cells && last.step === edit.step) Object.assign(last.cells, edit.cells);
    else if (edit) this.waiting.push(edit);
    this.writing ??= this.writeAll().finally(() => {
      this.writing = undefined;
    });
    return this.writing;
  }

  get unsaved(): number[] {
    return [...this.refused.keys()];
  }

  retry(): Promise<void> {
    this.waiting.unshift(...this.refused.values());
    return this.write();
  }

  async undo(step: number): Promise<void> {
    await this.write();
    for (const [id, edit] of this.refused) if (edit.step === step) this.refused.delete(id);
    const done = this.steps.get(step);
    if (!done) return;
    await this.worker.drafting.revert(this.edited, done.reversals);
    this.steps.delete(step);
    if (done.key) this.keys.set(done.id, done.key);
    else this.keys.delete(done.id);
  }

  private async writeAll(): Promise<void> {
    const refusals = new Map<number, string>();
    await saveFiles([this.edited.file]);
    for (let edit = this.waiting.shift(); edit; edit = this.waiting.shift()) {
      const { step, id } = edit;
      const cells = edit.cells && { ...this.refused.get(id)?.cells, ...edit.cells };
      this.refused.delete(id);
      const before = this.keys.get(id);
      if (!before && !cells) continue;
      try {
        const { key, reversal } = await this.worker.drafting.changeGrid(this.edited, { key: before, cells });
        const done = this.steps.get(step) ?? { id, key: before, reversals: [] };
        this.steps.set(step, { ...done, reversals: [...done.reversals, reversal] });
        if (key) this.keys.set(id, key);
        else this.keys.delete(id);
      } catch (error) {
        if (!(error instanceof Problem)) throw error;
        this.refused.set(id, { ...edit, cells });
        refusals.set(step, `Not saved: ${cells ? JSON.stringify(cells) : "the deletion"}. ${error.reason}`);
      }
    }
    if (refusals.size > 0) throw new Problem([...refusals.values()].join(" "), { file: this.edited.file });
  }
}
