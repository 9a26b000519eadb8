/** The zod helpers of OpenAI's SDK throw on a schema that strict mode cannot take. */
export class StrictModeError extends Error {}

export function optionalFieldError(key: string): StrictModeError {
  return new StrictModeError(`OpenAI's SDK refuses "${key}", which is optional and not nullable`);
}
