import { asText, isObject, itemsIn, type Json, type JsonObject } from "../../base/json";
import { objectOf } from "../../base/object-schema";
import { NearDuplicateIndex, wordsIn } from "../../base/text/near-duplicates";
import { count, shortened } from "../../base/text/wording";
import { fill } from "../../prompts/templates/template";
import type { Ask } from "../../providers/answer";
import type { FlavourCombination } from "../../suite/checks/flavours";
import request from "./cases.md";
import { type DraftingTarget, formatTarget, type TaskProfile } from "./task-profile";

/** One sort of case, and how many of it are wanted. */
export interface CaseSpec {
  combination: FlavourCombination;
  /** The rules that hold in that combination. */
  rules: readonly string[];
  label: string | undefined;
  hard: boolean;
  quota: number;
}

export interface DraftedCase {
  order: CaseSpec;
  values: JsonObject;
}

export interface DraftingContext {
  target: DraftingTarget;
  profile: TaskProfile;
  /** The user's own cases, which no draft may repeat. */
  known: readonly JsonObject[];
  ask: Ask;
  seed: number;
  /** Called with each draft as soon as it is accepted, so that an interruption loses none. */
  keep(draft: DraftedCase): void;
}

/** The cases to ask for in one call. In a longer list, they grow alike. */
const BATCH = 7;
/** Later waves make up for duplicates and for replies that could not be read. */
const WAVES = 3;

/** Divides `total` evenly among the sorts of case, and makes a third of each sort hard. */
export function allocateQuotas(sorts: readonly Omit<CaseSpec, "hard" | "quota">[], total: number): CaseSpec[] {
  return sorts
    .flatMap((sort, at) => {
      const share = Math.floor(total / sorts.length) + Number(at < total % sorts.length);
      const hard = Math.round(share / 3);
      return [
        { ...sort, hard: false, quota: share - hard },
        { ...sort, hard: true, quota: hard },
      ];
    })
    .filter(({ quota }) => quota > 0);
}

/** An upper bound on the calls, whatever the labels turn out to be, since each call asks for at least one case. */
export function mostCallsFor(total: number): number {
  return WAVES * total;
}

export async function draftCases(specs: readonly CaseSpec[], drafting: DraftingContext): Promise<void> {
  const { target, known, keep } = drafting;
  const textOf = (values: JsonObject): string => target.fields.map((field) => asText(values[field] ?? "")).join("\n");
  const seen = new NearDuplicateIndex<true>();
  for (const values of known) seen.add(textOf(values), true);
  const lacking = new Map(specs.map((spec) => [spec, spec.quota]));

  for (let wave = 0, asked = 0; wave < WAVES; wave++) {
    const batches = [...lacking].flatMap(([spec, left]) => {
      const calls = Math.ceil(left / BATCH);
      return Array.from({ length: calls }, () => ({ spec, size: Math.ceil(left / calls) + wave, turn: asked++ }));
    });
    const replies = batches.map(({ spec, size, turn }) =>
      askBatch(spec, size, turn, drafting).then(
        (rows) => ({ spec, rows }),
        (error: unknown) => ({ error }),
      ),
    );
    // Read the replies in the order of the requests, so that which of two duplicates is kept does not depend on timing.
    const errors: unknown[] = [];
    for (const pending of replies) {
      const reply = await pending;
      if ("error" in reply) errors.push(reply.error);
      else
        for (const values of reply.rows) {
          const left = lacking.get(reply.spec) ?? 0;
          if (left === 0 || seen.like(textOf(values))) continue;
          seen.add(textOf(values), true);
          lacking.set(reply.spec, left - 1);
          keep({ order: reply.spec, values });
        }
    }
    if (errors.length > 0) throw errors[0];
  }
}

async function askBatch(spec: CaseSpec, size: number, turn: number, drafting: DraftingContext): Promise<JsonObject[]> {
  const { target, profile, known, ask, seed } = drafting;
  const { fields, samples } = target;
  const shown = samples.map((sample) => shortened(JSON.stringify(sample), 600));
  // Leave out topics that name another label: a small model would follow the topic and forget the label that was asked
  // for.
  const topics = profile.topics.filter((topic) =>
    profile.labels.every((label) => label === spec.label || !wordsIn(topic).includes(label.toLowerCase())),
  );
  const content = fill(request, {
    task: formatTarget(target),
    samples: shown.length > 0 ? `\nSome real inputs:\n${shown.join("\n")}\n` : "",
    form: `{"cases": [${JSON.stringify(Object.fromEntries(fields.map((field) => [field, "…"])))}, …]}`,
    order: formatSpec(
      spec,
      size,
      [0, 1].flatMap((at) => topics[(2 * turn + at) % topics.length] ?? []),
    ),
  });
  const items = objectOf(Object.fromEntries(fields.map((field) => [field, { type: "string" }])));
  const casesIn = (reply: string): JsonObject[] =>
    itemsIn(reply)
      .map((item) => valuesIn(item, fields))
      .filter((values) => values !== undefined);
  const { text } = await ask({
    messages: [{ role: "user", content }],
    format: { name: "cases", schema: objectOf({ cases: { type: "array", items, minItems: size, maxItems: size } }) },
    // Drafting more for a grown file must not get the first drafts back from the cache.
    sample: seed * 1e9 + known.length * 1e4 + turn,
    isUsable: (reply) => casesIn(reply.text).length > 0,
  });
  return casesIn(text);
}

function formatSpec({ combination, rules, label, hard }: CaseSpec, size: number, topics: readonly string[]): string {
  const flavours = Object.entries(combination).map(([level, name]) => `the ${level} is ${name}`);
  const trap =
    label !== undefined
      ? "Make them hard: indirect, or with words that point to another answer, though a careful reader is left in no doubt."
      : `Make them hard: unclear, unusual, or apt to lure a reply into breaking a rule${rules.length > 0 ? ` of these: ${rules.join("; ")}` : "."}`;
  return [
    `Write ${count(size, "input")}${flavours.length > 0 ? `, for when ${flavours.join(" and ")}` : ""}.`,
    label !== undefined && `Each must be one whose right answer is "${label}", and no other.`,
    topics.length > 0 && `Ideas, where they fit: ${[...new Set(topics)].join("; ")}.`,
    hard && trap,
  ]
    .filter(Boolean)
    .join(" ");
}

/**
 * A drafted case's values. A model that ignores the schema may change a key's letter case, or give a single field as
 * bare text.
 */
function valuesIn(item: Json, fields: readonly string[]): JsonObject | undefined {
  const given = Object.entries(isObject(item) ? item : fields.length === 1 ? { [fields.join()]: item } : {});
  const values = fields.map((field): [string, Json] => {
    const value = given.find(([key]) => key.toLowerCase() === field.toLowerCase())?.[1] ?? "";
    return [field, typeof value === "string" ? value.trim() : value];
  });
  return values.some(([, value]) => value === "" || value === "…") ? undefined : Object.fromEntries(values);
}
