/** A made-up task for mock models: sort numbered parcels into bins. A prompt gets a bin right once it states its rule. */

export const BINS = ["red", "green", "blue"];
export const PROMPT = "Sort the parcel.\n\nParcel: {{parcel}}\n";

export const rule = (bin) => `Mind the ${bin} bin.`;
export const binOf = (number) => BINS[number % BINS.length];
export const parcelsIn = (text) => [...text.matchAll(/parcel-(\d+)/g)].map((match) => Number(match[1]));

export function parcels(count, from = 0) {
  return Array.from({ length: count }, (_, at) => ({ parcel: `parcel-${from + at}`, expected: binOf(from + at) }));
}

export const jsonLines = (rows) => rows.map((row) => `${JSON.stringify(row)}\n`).join("");

/** Knows only the red bin until the prompt says more. */
export function sort({ text }) {
  const bin = binOf(parcelsIn(text).at(-1));
  return bin === "red" || text.includes(rule(bin)) ? bin : "red";
}

/** The prompt that a reflector was shown. */
export const shownPrompt = ({ messages }) => /\n(`{3,})\n([\s\S]*?)\n\1\n/.exec(messages[0].content)[2];

/** Adds the rule for the first failure that it is shown. */
export function reflect(request) {
  const bin = /Expected (?:exactly )?"(\w+)"/.exec(request.text)?.[1];
  return `The prompt never mentions the ${bin} bin.\n\n\`\`\`\n${rule(bin)} ${shownPrompt(request)}\n\`\`\``;
}

export const sorter = (request) => (request.role === "reflector" ? reflect(request) : sort(request));

export const perfect = ({ text }) => binOf(parcelsIn(text).at(-1) ?? 0);
export const few = { "cases.jsonl": jsonLines(parcels(6)) };
