import { HttpError, needsResponses } from "./errors";

const REFUSAL =
  /unsupported|not support|unavailable|deprecated|only the default|only one|may only be|cannot both|unknown|unrecognized|not permitted|not allowed|must be verified/i;

/** A parameter that a request can do without. */
export interface Negotiable {
  name: string;
  /** Other words by which an error may name it. */
  alias?: RegExp;
  /** What is done when it is refused, if it is not left out. With `null`, no reply changes, so the user is not told. */
  remedy?: string | null;
}

/** Which parameters one try of a request sends, given those that the model has refused. */
export class Negotiation {
  private readonly offered: Negotiable[] = [];

  constructor(private readonly refused: ReadonlySet<string> = new Set()) {}

  /** The value, unless the model has refused it. If an error names two parameters, the one offered first is dropped. */
  offer<T>(parameter: string | Negotiable, value: T | undefined): T | undefined {
    const negotiable = typeof parameter === "string" ? { name: parameter } : parameter;
    if (value === undefined || this.refused.has(negotiable.name)) return undefined;
    this.offered.push(negotiable);
    return value;
  }

  hasRefused(name: string): boolean {
    return this.refused.has(name);
  }

  /** The offered parameter that an error objects to. */
  refusedBy(error: unknown): Negotiable | undefined {
    if (!(error instanceof HttpError) || (error.status !== 400 && error.status !== 422)) return undefined;
    const { message, detail } = error;
    // A schema that is wrong is the user's to fix, and is no reason to drop the response format.
    if (/invalid schema|format\.schema/i.test(message) || needsResponses(error)) return undefined;
    if (!REFUSAL.test(`${detail.code} ${message}`)) return undefined;
    return (
      this.offered.find(({ name }) => detail.param === name) ??
      this.offered.find(({ name, alias }) => message.includes(name) || alias?.test(message))
    );
  }
}

export function describeRefusal(model: string, { name, remedy = "left out" }: Negotiable): string | undefined {
  return remedy === null ? undefined : `${model} refuses "${name}", so it is ${remedy}.`;
}
