import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from "yaml";
import type * as z from "zod";
import { type Location, messageOf, Problem, suggest } from "../base/problem";
import { readTextFile } from "../base/text-file";
import { type SuiteSettings, suiteSchema } from "./schema";

export const SUITE_SUFFIX = ".burnish.yaml";

/** A suite file, parsed and checked, that can still say on which line each setting stands. */
export interface SuiteFile {
  file: string;
  settings: SuiteSettings;
  /** Where the setting at a key path stands, or else the nearest one above it. */
  at(...path: PropertyKey[]): Location;
}

export async function readSuiteFile(file: string): Promise<SuiteFile> {
  return parseSuite((await readTextFile(file)).text, file);
}

export function parseSuite(text: string, file: string): SuiteFile {
  const lines = new LineCounter();
  const document = parseDocument(text, { lineCounter: lines, prettyErrors: false, merge: true });
  const atOffset = (offset: number): Location => ({ file, line: lines.linePos(offset).line });
  const at = (...path: PropertyKey[]): Location => atOffset(offsetOf(document.contents, path));

  const [error] = document.errors;
  if (error) {
    throw new Problem(
      `This is not valid YAML: ${error.message}. Check the indentation, and quote a text that has ":" or "{".`,
      atOffset(error.pos[0]),
    );
  }
  if (!isMap(document.contents)) {
    throw new Problem('This is not a suite. One starts with "prompt: FILE", and "burnish init FILE" writes one.', at());
  }
  keepSpelling(document);
  const parsed = suiteSchema.safeParse(plainValue(document, at()), { reportInput: true });
  if (parsed.success) return { file, settings: parsed.data, at };
  const { path, message } = firstFault(parsed.error.issues, []);
  throw new Problem(message, at(...path));
}

function plainValue(document: Document, location: Location): unknown {
  try {
    return document.toJS();
  } catch (error) {
    throw new Problem(`${messageOf(error)}. Write the values out in place of aliases.`, location);
  }
}

/** In cases and checks, `007` and `1.10` are text, as they are in a table. */
function keepSpelling(document: Document): void {
  for (const section of [document.get("data", true), document.get("checks", true)]) {
    if (!isNode(section)) continue;
    visit(section, {
      Pair(_, { key, value }) {
        if (!isScalar(value) || (isScalar(key) && key.value === "weight" && section !== document.get("data", true)))
          return;
        const respelled = typeof value.value === "number" || typeof value.value === "boolean";
        if (respelled && String(value.value) !== value.source) value.value = value.source;
      },
    });
  }
}

function offsetOf(node: unknown, [step, ...rest]: readonly PropertyKey[], fallback = 0): number {
  if (step === undefined) return fallback;
  const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && String(key.value) === step) : undefined;
  const child = isSeq(node) && typeof step === "number" ? node.items[step] : pair?.value;
  const marker = pair?.key ?? child;
  return isNode(marker) ? offsetOf(child, rest, marker.range?.[0] ?? fallback) : fallback;
}

const KINDS: Record<string, string> = {
  string: "a text",
  number: "a number",
  int: "a whole number",
  array: "a list",
  object: "a map of keys",
  record: "a map of keys",
};

/** The fault to report. An unknown key comes first, since a misspelling is the likely cause of a missing one. */
function firstFault(
  issues: readonly z.core.$ZodIssue[],
  above: PropertyKey[],
): { path: PropertyKey[]; message: string } {
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  if (!issue) return { path: above, message: "This setting is not valid." };
  const path = [...above, ...issue.path];
  const name = `"${String(path.findLast((step) => typeof step === "string") ?? "suite")}"`;
  const mustBe = (kinds: string[]): string =>
    issue.input === undefined
      ? `${name} is missing. Add it.`
      : `${name} must be ${[...new Set(kinds.map((kind) => KINDS[kind] ?? kind))].join(" or ")}.`;

  switch (issue.code) {
    case "unrecognized_keys":
      return { path: [...path, ...issue.keys.slice(0, 1)], message: issue.message };
    case "invalid_type":
      return { path, message: mustBe([issue.expected]) };
    case "invalid_value":
      return {
        path,
        message: `${name} cannot be ${JSON.stringify(issue.input)}. ${suggest(String(issue.input), issue.values.map(String))}`,
      };
    case "invalid_union": {
      const kinds = issue.errors.map(([first]) =>
        first?.code === "invalid_type" && first.path.length === 0 ? first.expected : undefined,
      );
      const meant = issue.errors[kinds.indexOf(undefined)];
      return meant ? firstFault(meant, path) : { path, message: mustBe(kinds.map(String)) };
    }
    case "too_small":
      return {
        path,
        message:
          issue.origin === "number"
            ? `${name} must be ${issue.inclusive ? "at least" : "above"} ${issue.minimum}.`
            : `${name} must not be empty.`,
      };
    case "too_big":
      return { path, message: `${name} must be at most ${issue.maximum}.` };
    default:
      return { path, message: `${name}: ${issue.message}` };
  }
}
