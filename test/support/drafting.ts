import { BINS, binOf, perfect, sorter } from "./sorting-task";

export const PLAN = { answer: "label", labels: BINS, rules: ["Name one bin"], topics: ["boxes", "tubes", "sacks"] };

export const isPlan = ({ text }) => text.startsWith("You plan tests");
export const isDraft = ({ text }) => text.startsWith("You write test inputs");
export const sizeOf = ({ text }) => Number(/\nWrite (\d+) input/.exec(text)[1]);

/** A synthesizer for the sorting task, which numbers its parcels so that each has the label that was asked for. */
export function drafter({ plan = PLAN, otherwise = sorter } = {}) {
  let next = 0;
  return (request) => {
    if (isPlan(request)) return JSON.stringify(plan);
    if (request.text.includes("Reply with one of these alone")) return perfect(request);
    if (!isDraft(request)) return otherwise(request);
    const label = /right answer is "(\w+)"/.exec(request.text)?.[1];
    const fields = request.response_format.json_schema.schema.properties.cases.items.required;
    const cases = Array.from({ length: sizeOf(request) }, () => {
      while (label && binOf(next) !== label) next++;
      const parcel = `parcel-${next++}`;
      return Object.fromEntries(fields.map((field) => [field, parcel]));
    });
    return JSON.stringify({ cases });
  };
}

/** What a judge was asked about. */
export const materialOf = ({ messages }) => JSON.parse(messages[1].content);
