/** What the mocks of the providers' protocols share. */

/** A request that the provider would answer with an error. */
export class Refusal extends Error {
  constructor(message, status = 400, detail = {}) {
    super(message);
    Object.assign(this, { status, detail });
  }
}

export function refuseIf(condition, ...refusal) {
  if (condition) throw new Refusal(...refusal);
}

export const tokensIn = (text) => Math.ceil(text.length / 4);

/** Each object of a JSON value. */
export const nodesOf = (value) =>
  typeof value === "object" && value !== null ? [value, ...Object.values(value).flatMap(nodesOf)] : [];

export function refuseOpenInStrictMode({ strict, schema, parameters = schema }) {
  const isOpen = ({ type, properties = {}, required = [], additionalProperties }) =>
    type === "object" &&
    (additionalProperties !== false || Object.keys(properties).some((key) => !required.includes(key)));
  refuseIf(strict && nodesOf(parameters).some(isOpen), "Invalid schema: 'additionalProperties' must be false.");
}

export function refuseToolNames(names) {
  refuseIf(
    names.some((name) => !/^[\w-]{1,64}$/.test(name)),
    "Invalid tool name: it does not match '^[a-zA-Z0-9_-]+$'.",
  );
}

export function fileIn(url) {
  const [, mime, data] = /^data:(.+?);base64,(.*)$/.exec(url);
  return { mime, data };
}

/** A text in two pieces, as a stream gives it. */
export const halves = (text) => [text.slice(0, text.length >> 1), text.slice(text.length >> 1)];

/** What a model gives with its reasoning, to know it again. */
export const signatureOf = (reasoning) => Buffer.from(`signed ${reasoning}`).toString("base64");
