import { exporterTo } from "../../features/robustness/export";
import { fieldsOf, idleKindsOf } from "../../features/robustness/suite-variations";
import { KIND_SUMMARIES, VARIATION_KINDS, type VariationKind } from "../../features/robustness/variations/kinds";
import { readView } from "../../runs/journal/read";
import { journalIn } from "../../runs/store";
import { loadSuite } from "../../suite/load";
import type { CallContext } from "../call-context";

/** The fields that a suite could vary, and the kinds of variation. `picked` marks those that the suite uses by default. */
export interface VariationChoices {
  fields: { name: string; isPart: boolean; picked: boolean }[];
  kinds: { kind: VariationKind; about: string; picked: boolean }[];
}

export const calls = ({ defaults: { trusted } }: CallContext) => ({
  async choices(file: string): Promise<VariationChoices> {
    const suite = await loadSuite(file, { trusted, overrides: { robustness: {} } });
    const { columns, parts } = fieldsOf(suite);
    const { fields = columns, kinds = VARIATION_KINDS } = suite.settings.robustness ?? {};
    return {
      fields: [...new Set([...columns, ...parts])].map((name) => ({
        name,
        isPart: !columns.includes(name),
        picked: fields.includes(name),
      })),
      kinds: VARIATION_KINDS.map((kind) => ({ kind, about: KIND_SUMMARIES[kind], picked: kinds.includes(kind) })),
    };
  },

  /** Why each of some kinds cannot apply to these fields. */
  idleKinds: async (file: string, fields: string[]) =>
    idleKindsOf(await loadSuite(file, { trusted, overrides: { robustness: { fields } } })),

  exportVariations: async (folder: string, file: string) => exporterTo(file)(await readView(journalIn(folder))),
});
