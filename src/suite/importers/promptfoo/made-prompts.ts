import * as z from "zod";
import { asText, isObject, type Json, type JsonObject } from "../../../base/json";
import type { Row } from "../../../cases/case";
import { resolvePath } from "../../../prompts/place";
import { type ImportNode, parsed } from "../entry";
import { type ConfigCode, functionAt, isScript } from "./code";
import type { ImportContext } from "./files";
import type { ConfigPrompt } from "./prompts";
import type { ChosenProvider } from "./providers";
import { type Filters, filledPrompt } from "./template";

/** Prompts that the user's code has a hand in. Each case's prompt is made once, when the config is read. */

const WORD = /"([^"]*)"|'([^']*)'|\S+/g;

/** The files of the filters in `nunjucksFilters`, by name. */
export function filtersIn(node: ImportNode): Record<string, string> {
  return parsed({ ...node, value: node.value ?? {} }, z.record(z.string(), z.string()));
}

export async function withMadePrompts(
  rows: readonly Row[],
  prompt: ConfigPrompt,
  provider: ChosenProvider,
  filters: Record<string, string>,
  { code, folder, notices }: ImportContext,
): Promise<Row[]> {
  const { maker, text, config, location } = prompt;
  const templateFor = async (vars: JsonObject, runner: ConfigCode): Promise<string> => {
    if (maker === undefined) return text;
    const { id, label } = provider;
    const given = { vars, provider: { id, ...(label !== undefined && { label }) }, config: config.value ?? {} };
    if (!isScript(maker) || /\.py$/i.test(maker)) return runner.print([...commandOf(maker, folder), asText(given)]);
    const made = await runner.call(functionAt(maker), [given]);
    if (typeof made !== "string" && (typeof made !== "object" || made === null))
      throw new Error("it returned no text and no list of messages");
    if (!isObject(made) || made.prompt === undefined) return asText(made);
    if (made.config)
      notices.add(location, 'The "config" that this function returns is not used. Move it to the provider.');
    return asText(made.prompt);
  };
  const made: Row[] = [];
  for (const row of rows) {
    const filled = await code.run(`The prompt ${maker ?? "with its filters"}`, location, async (runner) =>
      withFilters(await templateFor(row.values, runner), row.values, filters, folder, runner),
    );
    const { grading = { checks: [] } } = row;
    made.push({ ...row, grading: { ...grading, steps: { ...grading.steps, prompt: filled } } });
  }
  return made;
}

function commandOf(maker: string, folder: string): string[] {
  if (!maker.startsWith("exec:")) return [resolvePath(folder, maker.replace(/^file:\/\//, ""))];
  return [...maker.slice("exec:".length).matchAll(WORD)].map(([word, double, single]) => double ?? single ?? word);
}

/**
 * A template needs a filter's result at once, and the filter runs in another process. So filling stops at each call
 * whose result is unknown, and starts again once it is known.
 */
async function withFilters(
  template: string,
  values: JsonObject,
  files: Record<string, string>,
  folder: string,
  code: ConfigCode,
): Promise<string> {
  const results = new Map<string, Json>();
  const wanted: [file: string, args: Json[]][] = [];
  const filterOf =
    (file: string): Filters[string] =>
    (...args) => {
      const result = results.get(JSON.stringify([file, args]));
      if (result !== undefined) return result;
      wanted.push([file, args]);
      throw new Error("The filter has yet to run.");
    };
  const filters = Object.fromEntries(Object.entries(files).map(([name, file]) => [name, filterOf(file)]));
  for (;;) {
    try {
      return filledPrompt(template, values, folder, filters);
    } catch (error) {
      const call = wanted.pop();
      if (!call) throw error;
      results.set(JSON.stringify(call), await code.call(functionAt(call[0]), call[1]));
    }
  }
}
