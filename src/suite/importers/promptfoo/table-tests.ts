import { asText, type JsonObject } from "../../../base/json";
import type { Row } from "../../../cases/case";
import { type ImportNode, nodeOf } from "../entry";

/**
 * promptfoo's types that Burnish lacks. A cell that starts with such a type is reported as an unsupported assertion,
 * not taken as a text to equal.
 */
const OTHER_TYPES = new RegExp(
  `^(?:not-)?(?:${[
    "ruby|finish-reason|word-count|guardrails|moderation|classifier|pi",
    "gleu|rouge-s|perplexity(?:-score)?|tool-call-f1|skill-used|trajectory",
    "(?:is|contains)-(?:html|sql|xml)|is-refusal|(?:is-valid|model-graded|context|trace)-[a-z-]+",
    "(?:agent|search)-rubric|(?:answer|conversation)-relevance",
  ].join("|")})$`,
);
/** The types that both tools have. To promptfoo, any other type of Burnish's, such as "number", is plain text. */
const SHARED_TYPES =
  /^(?:not-)?(?:equals|i?contains(?:-any|-all)?|starts-with|regex|levenshtein|(?:is|contains)-json|bleu|meteor|rouge-[ln]|similar|llm-rubric|factuality|g-eval|javascript|python|webhook|cost|latency)$/;
const SHORT_NAMES: ReadonlyMap<string, string> = new Map([
  ["grade", "llm-rubric"],
  ["fn", "javascript"],
  ["eval", "javascript"],
]);
const ASSERTION = /^([a-z][a-z\d-]*)(?:\((\d+(?:\.\d+)?)\))?(?::(.*))?$/s;
/** promptfoo's threshold for a cell that names none. So a bare `levenshtein:` allows no edit. */
const CELL_THRESHOLD = 0.75;

/** A row of a table, as the test that it would be in YAML. */
export function testOfRow({ values, location }: Row): ImportNode {
  const cells = Object.entries(values).map(([column, value]) => [column, asText(value ?? "")] as const);
  const special = new Map(cells.filter(([column, cell]) => column.startsWith("__") && cell.trim() !== ""));
  const take = (column: string): string | undefined => {
    const cell = special.get(column)?.trim();
    special.delete(column);
    return cell;
  };
  const metric = take("__metric") ?? null;
  const assert = [...special.keys()]
    .filter((column) => column.startsWith("__expected"))
    .map((column, at) => {
      // A threshold's column counts the row's assertions, whatever their own columns are called.
      const threshold =
        take(`__config:__expected${at + 1}:threshold`) ??
        (at === 0 ? take("__config:__expected:threshold") : undefined);
      return { ...assertionInCell(take(column) ?? ""), metric, ...(threshold && { threshold: numberIn(threshold) }) };
    });
  const threshold = take("__threshold");
  const test: JsonObject = {
    vars: Object.fromEntries(cells.filter(([column]) => !column.startsWith("__"))),
    assert,
    threshold: threshold === undefined ? null : numberIn(threshold),
    // The remaining special columns stay as keys, so that each gets a notice that it is not used.
    ...Object.fromEntries([...special].filter(([column]) => !/^__(?:description$|metadata:)/.test(column))),
  };
  return nodeOf(test, () => location);
}

/** A cell that is no number stays text, and is refused where the test is parsed. */
function numberIn(cell: string): number | string {
  return Number.isFinite(Number(cell)) ? Number(cell) : cell;
}

/** `type(threshold):value`, where all but the type may be missing. Any other text is what the output must equal. */
function assertionInCell(cell: string): JsonObject {
  if (/^file:\/\/.*\.(?:py|[cm]?[jt]s)(?::\w+)?$/.test(cell))
    return { type: cell.includes(".py") ? "python" : "javascript", value: cell };
  const [, name = "", given, value] = ASSERTION.exec(cell) ?? [];
  const type = (value === undefined ? undefined : SHORT_NAMES.get(name)) ?? name;
  if (!(OTHER_TYPES.test(type) || SHARED_TYPES.test(type))) return { type: "equals", value: cell };
  const threshold = given === undefined ? (type.endsWith("levenshtein") ? CELL_THRESHOLD : null) : Number(given);
  return { type, value: value?.trim() || null, threshold };
}
