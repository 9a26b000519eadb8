import { asText, isObject, type Json, parseJson } from "../../../base/json";
import { type Random, seeded } from "../../../base/random";
import type { Case, CaseOn } from "../../../cases/case";
import type { Part, Texts } from "../../../prompts/part";
import { tokensOf } from "../../../prompts/templates/template";
import type { Ask } from "../../../providers/answer";
import type { VariationKind } from "./kinds";
import { choiceIn, namesTheLabels, relabelled, reordered } from "./options";
import { paraphrase } from "./paraphrase";
import { SHOT_MODES, shotsFor } from "./shots";
import { CONTEXT, FORMAT, guardFor, NOISE, type Perturbation } from "./text";

/** The cases and the prompt to vary, and the suite's settings for that. */
export interface VariationInput {
  cases: readonly Case[];
  /** The columns and the parts that the user picked. */
  columns: readonly string[];
  parts: readonly Part[];
  /** All of the prompt's words. */
  prompt: string;
  /** Whether the answers are labels. If so, a word of the case can change without changing its answer. */
  labelled: boolean;
  pool: readonly CaseOn<"train">[];
  shots: number;
  withExamples(texts: Texts, shots: readonly Case[]): Texts;
  seed: number;
}

/** One way to vary every case. */
export interface Variation {
  kind: VariationKind;
  turn: number;
  name: string;
}

export type Varied = Pick<Case, "values" | "expected"> & { texts: Texts };

interface Turn {
  context: VariationInput;
  turn: number;
  random: Random;
  ask: Ask;
}

interface Kind {
  /** The names of this kind's variations, indexed by `turn`. */
  names(context: VariationInput): readonly string[];
  /** The reason that this kind can vary no case, if there is one. */
  idle(context: VariationInput): string | undefined;
  vary(on: Case, texts: Texts, turn: Turn): Partial<Varied> | undefined | Promise<Partial<Varied>>;
}

/** How many times a kind with random perturbations repeats each of them. */
const ROUNDS = 4;

function isProse(value: Json | undefined): value is string {
  return typeof value === "string" && /\p{L}/u.test(value) && typeof parseJson(value) !== "object";
}

function leavesOf(value: Json | undefined): string[] {
  const inner = typeof value === "string" ? (parseJson(value) ?? value) : value;
  if (Array.isArray(inner) || isObject(inner)) return Object.values(inner).flatMap(leavesOf);
  return inner === undefined ? [] : [asText(inner)];
}

type Rewrite = (text: string, guard: RegExp, turn: Turn) => string | Promise<string>;

/**
 * A kind that rewrites prose. Words that also occur in the case's answer are protected, or the answer would have to
 * change too.
 */
function ofText(names: readonly string[], rewrite: Rewrite): Kind {
  return {
    names: () => names,
    idle: ({ cases, columns, parts }) =>
      parts.length > 0 || cases.some(({ values }) => columns.some((column) => isProse(values[column])))
        ? undefined
        : "no field holds words",
    async vary(on, own, turn) {
      const { columns, parts, labelled, seed } = turn.context;
      const answers = labelled
        ? []
        : [...leavesOf(on.expected), ...(on.grading?.checks ?? []).flatMap(({ value }) => leavesOf(value))];
      const guard = guardFor([...answers, ...answers.flatMap((answer) => answer.match(/[\p{L}\p{N}]+/gu) ?? [])]);
      const [values, texts] = [{ ...on.values }, { ...own }];
      for (const column of columns) {
        const value = values[column];
        if (isProse(value)) values[column] = await rewrite(value, guard, turn);
      }
      for (const { name, template, keep, unwritable } of parts) {
        const forAll = { ...turn, random: seeded(seed, name, turn.turn) };
        const text = await rewrite(own[name] ?? "", guardFor([...tokensOf(template), ...keep]), forAll);
        if (!unwritable(text)) texts[name] = text;
      }
      return { values, texts };
    },
  };
}

function changing(changes: readonly Perturbation[], rounds: number): Kind {
  const names = Array.from({ length: rounds }, (_, round) =>
    changes.map(({ name }) => (round > 0 ? `${name} ${round + 1}` : name)),
  );
  return ofText(
    names.flat(),
    (text, guard, { turn, random }) => changes[turn % changes.length]?.make(text, guard, random) ?? text,
  );
}

/**
 * A case's multiple choice. A case with its own checks has none to vary, since the answer in those checks would not
 * move with the options.
 */
const choiceOf = (on: Case, { columns }: VariationInput): ReturnType<typeof choiceIn> =>
  on.grading ? undefined : choiceIn(on, columns);
const numbered = (name: string, length: number): string[] => Array.from({ length }, (_, at) => `${name} ${at + 1}`);
const NO_CHOICE = "no case has options that can safely be moved with its answer";

const KINDS: Record<VariationKind, Kind> = {
  wording: ofText(numbered("paraphrase", 2 * ROUNDS), (text, guard, { context, turn, ask }) =>
    paraphrase(text, guard, context.seed * 1000 + turn, ask),
  ),
  format: changing(FORMAT, 1),
  noise: changing(NOISE, ROUNDS),
  context: changing(CONTEXT, ROUNDS),
  order: {
    names: (context) =>
      numbered(
        "order",
        context.cases.reduce((most, on) => Math.max(most, choiceOf(on, context)?.texts.length ?? 0), 1) - 1,
      ),
    idle: (context) => (context.cases.some((on) => choiceOf(on, context)) ? undefined : NO_CHOICE),
    vary(on, _, { context, turn, random }) {
      const choice = choiceOf(on, context);
      return choice && reordered(choice, turn, random);
    },
  },
  labels: {
    names: () => numbered("labels", 3),
    idle(context) {
      if (!context.cases.some((on) => choiceOf(on, context)?.ownLabels)) return "no case labels its options itself";
      return namesTheLabels(context.prompt) ? "the prompt says what the labels are" : undefined;
    },
    vary(on, _, { context, turn }) {
      const choice = choiceOf(on, context);
      return choice && !namesTheLabels(on.input) ? relabelled(choice, turn) : undefined;
    },
  },
  examples: {
    names: () => SHOT_MODES,
    idle: ({ pool }) => (pool.length > 0 ? undefined : "no training case can be quoted with its answer"),
    vary(on, texts, { context: { pool, shots, withExamples }, turn, random }) {
      const mode = SHOT_MODES[turn];
      return mode && { texts: withExamples(texts, shotsFor(mode, on, pool, shots, random)) };
    },
  },
};

/** The kinds take turns until a case has `most` variations. `idle` says why a kind has none. */
export function planVariations(
  kinds: readonly VariationKind[],
  most: number,
  context: VariationInput,
): { variations: Variation[]; idle: [VariationKind, why: string][] } {
  const skipReasons = new Map(kinds.map((kind) => [kind, KINDS[kind].idle(context)]));
  const variations = [...skipReasons]
    .flatMap(([kind, reason]) => (reason ? [] : KINDS[kind].names(context).map((name, turn) => ({ kind, turn, name }))))
    .sort((a, b) => a.turn - b.turn)
    .slice(0, most);
  const idle = [...skipReasons]
    .filter(([kind]) => !variations.some((each) => each.kind === kind))
    .map(([kind, reason = '"perCase" leaves it no room']): [VariationKind, string] => [kind, reason]);
  return { variations, idle };
}

/**
 * Applies a variation to a case. `undefined` if that would change nothing. Randomness is seeded by the case's content,
 * so reordering the rows changes little.
 */
export async function varyCase(
  { kind, turn }: Variation,
  on: Case,
  texts: Texts,
  context: VariationInput,
  ask: Ask,
): Promise<Varied | undefined> {
  const own = { values: on.values, expected: on.expected, texts };
  const random = seeded(context.seed, kind, turn, on.input);
  const varied = { ...own, ...(await KINDS[kind].vary(on, texts, { context, turn, random, ask })) };
  return JSON.stringify(varied) === JSON.stringify(own) ? undefined : varied;
}
