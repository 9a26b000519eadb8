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

/** Whether a task request has a worked example, of this bin if one is given: a bin that stands between two parcels. */
export const showsExample = ({ text }, bin = BINS.join("|")) =>
  new RegExp(`parcel-\\d+\\D*\\b(?:${bin})\\b\\D*parcel-\\d`).test(text);

/** Gets a bin right if the prompt shows an example of it, and otherwise says "red". */
export const learnsFromExamples = (request) => (showsExample(request, perfect(request)) ? perfect(request) : "red");

/** The prompt that a reflector was shown, which is its request's first fenced block. */
export const shownPrompt = ({ text }) => /^(`{3,})\w*\n([\s\S]*?)\n\1$/m.exec(text)?.[2];

/** A reflector's reply that proposes this text. */
export const fence = (text, why = "It adds a rule for a bin.") => `\`\`\`\n${text}\n\`\`\`\nWhy: ${why}`;

/** Adds the rule for the first parcel that it is shown and that the prompt would sort wrongly. */
export function reflect(request) {
  const prompt = shownPrompt(request);
  const bins = parcelsIn(request.text).map(binOf);
  const bin = bins.find((each) => each !== "red" && !prompt.includes(rule(each))) ?? bins[0];
  return `The prompt never mentions the ${bin} bin.\n\n\`\`\`\n${rule(bin)} ${prompt}\n\`\`\``;
}

/** A mock whose reflector gives `reply`, and whose other models give `otherwise`. */
export const reflecting =
  (reply, otherwise = sort) =>
  (request) =>
    request.role === "reflector" ? reply(request) : otherwise(request);

export const sorter = reflecting(reflect);

/**
 * The role of a request where one model has every role, so that its name tells nothing. The task model gets the prompt
 * filled in, and only the reflector sees the placeholder.
 */
export const roleByPlaceholder = ({ text }) => (text.includes("{parcel}") ? "reflector" : "task");

export const perfect = ({ text }) => binOf(parcelsIn(text).at(-1) ?? 0);
export const few = { "cases.jsonl": jsonLines(parcels(6)) };
