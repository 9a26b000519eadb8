import { fieldsOf } from "../../jobs/variations";
import { loadSuite } from "../../suite/load";
import { KIND_SUMMARIES, VARIATION_KINDS } from "../../synthesis/variations/kinds";
import type { Variables } from "../protocol";

export async function variables(file: string, trusted: boolean): Promise<Variables> {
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
}
