import { Problem, suggest } from "../../base/problem";
import { type Case, HISTORY, TOOL_TURNS } from "../../cases/case";
import { labelsOf } from "../../cases/labels";
import type { Scoring } from "../../engine/evaluation/score-case";
import { exampleOf } from "../../jobs/few-shot/examples";
import { putTogether, takeApart } from "../../jobs/few-shot/layout";
import type { VariationCounts } from "../../jobs/job";
import { splitOf } from "../../jobs/split";
import { mainPart } from "../../programs/main-part";
import type { Texts } from "../../prompts/part";
import type { Ask } from "../../providers/answer";
import { CallError } from "../../providers/call-error";
import { casesOf } from "../../suite/cases/data";
import type { Suite } from "../../suite/suite";
import { planVariations, type Variation, type VariationInput, varyCase } from "./variations";
import { VARIATION_KINDS, type VariationKind } from "./variations/kinds";

/** How a suite's cases are varied. */
export interface Variations extends VariationCounts {
  all: Variation[];
  notices: string[];
  /**
   * `undefined` where the variation does not apply. A paraphrase that fails gets a notice, and is left out for every
   * candidate.
   */
  of(
    variation: Variation,
    on: Case,
    texts: Texts,
    ask: Ask,
    notify: (message: string) => void,
  ): Promise<Case | undefined>;
}

const PER_CASE = { tested: 12, scored: 4 };
const SHOTS = { shown: 3, pool: 100 };
/**
 * The default kinds when a search optimizes for robustness. None needs a model, and none changes the examples, which
 * the search picks.
 */
const SCORED_KINDS: VariationKind[] = ["format", "noise", "context", "order", "labels"];

const planned = new WeakMap<Suite, Variations>();

/** The variations that every score of this suite is taken over, if it asks for that. */
export function scoredOver(suite: Suite): Variations | undefined {
  return suite.settings.robustness?.optimize && variationsOf(suite);
}

export function variationsOf(suite: Suite): Variations {
  const variations = planned.get(suite) ?? plan(suite);
  planned.set(suite, variations);
  return variations;
}

/** What can be varied: the columns that differ between cases, and the parts that are messages. */
export function fieldsOf({ program, parts, settings }: Suite): { columns: string[]; parts: string[] } {
  const fixed = [HISTORY, TOOL_TURNS, ...Object.keys(settings.values ?? {}), ...Object.keys(settings.flavours ?? {})];
  return {
    columns: program.columns.filter((column) => !fixed.includes(column)),
    parts: parts.flatMap(({ name, role }) => (role === "description" ? [] : name)),
  };
}

/** The kinds that cannot apply to a suite's fields, each with the reason. */
export function idleKindsOf(suite: Suite): Map<VariationKind, string> {
  return new Map(planVariations(VARIATION_KINDS, PER_CASE.tested, variationInputOf(suite)).idle);
}

function plan(suite: Suite): Variations {
  const { kinds, optimize, perCase = optimize ? PER_CASE.scored : PER_CASE.tested } = suite.settings.robustness ?? {};
  const at = suite.at("robustness");
  if (optimize && kinds?.includes("examples"))
    throw new Problem('The search picks its own examples. Take "examples" out of "kinds", or remove "optimize".', at);
  const toVary = variationInputOf(suite);
  const { variations: all, idle } = planVariations(
    kinds ?? (optimize ? SCORED_KINDS : VARIATION_KINDS),
    perCase,
    toVary,
  );
  const reasons = idle.map(([kind, why]) => `${kind}, since ${why}`).join("; ");
  if (all.length === 0) throw new Problem(`Nothing can be varied: not ${reasons}. Pick other kinds or fields.`, at);

  const shown = suite.program.columns.filter((column) => !Object.hasOwn(suite.settings.values ?? {}, column));
  return {
    all,
    perCase: all.length,
    paraphrases: all.filter(({ kind }) => kind === "wording").length * (toVary.columns.length + toVary.parts.length),
    notices: idle.length > 0 && (kinds || !optimize) ? [`Not varied: ${reasons}.`] : [],
    async of(variation, on, own, ask, notify) {
      const varied = await varyCase(variation, on, own, toVary, ask).catch((error: unknown) => {
        if (!(error instanceof CallError)) throw error;
        notify(`A paraphrase failed, and is left out. ${error.message}`);
      });
      if (!varied) return undefined;
      const { values, expected, texts } = varied;
      const rows = [{ values, location: on.location }];
      const [{ input } = on] = casesOf({ rows, sparse: true }, shown);
      const changed = Object.entries(texts).filter(([name, text]) => text !== own[name]);
      return { ...on, values, expected, input, varied: Object.fromEntries(changed) };
    },
  };
}

function variationInputOf(suite: Suite): VariationInput {
  const { cases, parts, settings } = suite;
  const known = fieldsOf(suite);
  const { fields = known.columns, shots = SHOTS.shown } = settings.robustness ?? {};
  const names = [...known.columns, ...known.parts];
  const unknown = fields.find((field) => !names.includes(field));
  if (unknown !== undefined)
    throw new Problem(
      `No field "${unknown}" reaches the model. ${suggest(unknown, names)}`,
      suite.at("robustness", "fields"),
    );
  const main = mainPart(parts);
  return {
    cases,
    columns: known.columns.filter((column) => fields.includes(column)),
    parts: parts.filter(({ name }) => fields.includes(name) && !known.columns.includes(name)),
    prompt: parts.map(({ text }) => text).join("\n"),
    labelled: labelsOf(cases) !== undefined,
    pool: main
      ? splitOf(suite)
          .train.filter((each) => exampleOf(each, main) !== undefined)
          .slice(0, SHOTS.pool)
      : [],
    shots,
    seed: settings.seed,
    withExamples(texts, quoted) {
      if (!main) return texts;
      const examples = quoted.flatMap((each) => exampleOf(each, main) ?? []);
      return { ...texts, [main.name]: putTogether({ ...takeApart(texts[main.name] ?? main.text), examples }, main) };
    },
  };
}

/** How scoring takes a case's score over its variations, in a suite that asks for that. */
export function variationScoring(
  suite: Suite,
  synthesizer: Ask,
  notify: (message: string) => void,
): Scoring["variations"] {
  const by = suite.settings.robustness?.optimize;
  if (!by) return undefined;
  const variations = variationsOf(suite);
  return {
    by,
    of: (texts, on) =>
      variations.all.map(async (each) => {
        const varied = await variations.of(each, on, texts, synthesizer, notify);
        return varied && { name: each.name, on: varied };
      }),
  };
}
