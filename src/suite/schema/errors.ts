import type * as z from "zod";
import { closeMatch, suggest } from "../../base/problem";

/** An error in a suite's settings, in the words that both the terminal and the editor show. */
export interface SettingFault {
  path: readonly PropertyKey[];
  /** Whether the key or the value is wrong. */
  on: "key" | "value";
  message: string;
  /** The value that was probably meant, where the setting takes one of a list of words. */
  meant?: string;
}

const KINDS: Record<string, string> = {
  string: "a text",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
  array: "a list",
  object: "a map of keys",
  record: "a map of keys",
};

/**
 * Turns zod's issues into errors for the user. Unknown keys come first, since a misspelling is the likely cause of a
 * missing key.
 */
export function faultsOf(issues: readonly z.core.$ZodIssue[], above: PropertyKey[] = []): SettingFault[] {
  const errors = issues.flatMap((issue) => explain(issue, [...above, ...issue.path]));
  return [...errors.filter(({ on }) => on === "key"), ...errors.filter(({ on }) => on === "value")];
}

function explain(issue: z.core.$ZodIssue, path: PropertyKey[]): SettingFault[] {
  const name = `"${String(path.findLast((step) => typeof step === "string") ?? "suite")}"`;
  const error = (message: string, allowed?: readonly string[]): SettingFault[] => [
    { path, on: "value", message, meant: allowed && closeMatch(String(issue.input), allowed) },
  ];
  const mustBe = (kinds: string[]): SettingFault[] =>
    issue.input === undefined
      ? error(`${name} is missing. Add it.`)
      : error(`${name} must be ${[...new Set(kinds.map((kind) => KINDS[kind] ?? kind))].join(" or ")}.`);

  switch (issue.code) {
    case "unrecognized_keys": {
      // `keys` in base/schema.ts writes one line of the message for each unknown key.
      const messages = issue.message.split("\n");
      return issue.keys.map((key, at) => ({ path: [...path, key], on: "key", message: messages[at] ?? issue.message }));
    }
    case "invalid_type":
      if (issue.expected === "number" && typeof issue.input === "string" && /^-?[\d.]+$/.test(issue.input)) {
        return error(`${name} must be a number. Write it without quotes.`);
      }
      return mustBe([issue.expected]);
    case "invalid_value":
      if (issue.input === undefined) return mustBe([]);
      return error(
        `${name} cannot be ${JSON.stringify(issue.input)}. ${suggest(String(issue.input), issue.values.map(String))}`,
        issue.values.map(String),
      );
    case "invalid_union": {
      const kinds = issue.errors.map(([first]) =>
        first?.code === "invalid_type" && first.path.length === 0 ? first.expected : undefined,
      );
      const meant = issue.errors[kinds.indexOf(undefined)];
      return meant ? faultsOf(meant, path) : mustBe(kinds.map(String));
    }
    case "too_small":
      return issue.origin === "number"
        ? error(`${name} must be ${issue.inclusive ? "at least" : "above"} ${issue.minimum}.`)
        : error(`${name} must not be empty.`);
    case "too_big":
      return error(`${name} must be at most ${issue.maximum}.`);
    case "custom":
      return error(`${name}: ${issue.message}`, issue.params?.allowed);
    default:
      return error(`${name}: ${issue.message}`);
  }
}
