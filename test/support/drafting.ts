import { BINS, binOf, perfect, sorter } from "./sorting-task";

export const PLAN = { answer: "label", labels: BINS, rules: ["Name one bin"], topics: ["boxes", "tubes", "sacks"] };

/** The synthesizer's requests differ in the form of reply that they ask for. */
const replyFields = ({ response_format }) => response_format?.json_schema?.schema.properties ?? {};

export const isPlan = (request) => "topics" in replyFields(request);
export const isDraft = (request) => "cases" in replyFields(request);
export const sizeOf = (request) => replyFields(request).cases.minItems;

/** The bin that a request for cases asks for, which is the last that it quotes. */
const labelOf = ({ text }) => [...text.matchAll(/"(\w+)"/g)].findLast(([, word]) => BINS.includes(word))?.[1];

/**
 * A synthesizer for the sorting task, which numbers its parcels so that each has the label that was asked for.
 * `otherwise` answers for the other roles.
 */
export function drafter({ plan = PLAN, otherwise = sorter } = {}) {
  let next = 0;
  return (request) => {
    if (request.role !== "synthesizer") return otherwise(request);
    if (isPlan(request)) return JSON.stringify(plan);
    // Where a suite names no teacher, the synthesizer also writes the expected answers.
    if (!isDraft(request)) return perfect(request);
    const label = labelOf(request);
    const fields = replyFields(request).cases.items.required;
    const cases = Array.from({ length: sizeOf(request) }, () => {
      while (label && binOf(next) !== label) next++;
      const parcel = `parcel-${next++}`;
      return Object.fromEntries(fields.map((field) => [field, parcel]));
    });
    return JSON.stringify({ cases });
  };
}
