import { currentText } from "../../base/files/text-file";
import { Problem } from "../../base/problem";
import type { Row } from "../../cases/case";
import { type Part, type PartOptions, readPart } from "../../prompts/part";
import { locate, type Place } from "../../prompts/place";
import { constantsIn } from "../../prompts/schemas/constants";
import { bindTemplate, columnFor } from "../../prompts/templates/bind";
import { render, type Template } from "../../prompts/templates/template";
import type { SuiteData } from "../cases/data";
import type { SuiteFile } from "../schema/parse";

export interface DescriptionContext {
  suite: SuiteFile;
  data: Pick<SuiteData, "columns" | "answer" | "sparse"> & { rows: readonly Row[] };
  reading: Pick<PartOptions, "trusted" | "unsaved">;
}

/**
 * Reads a description in a schema or a tool. Only the source language's own interpolations are variables, and other
 * braces are text. A column with the variable's name, or a column that `variables` maps it to, takes precedence over a
 * constant in the file.
 */
export async function readDescription(name: string, place: Place, context: DescriptionContext): Promise<Part> {
  const { suite, data, reading } = context;
  const { variables = {}, keep } = suite.settings;
  const part = await readPart(name, place, { ...reading, names: [], answer: undefined, keep, verbatim: true });
  const description = { ...part, role: "description", verbatim: false } as const;
  if (part.template.variables.length === 0) return description;

  const source = await currentText(place.file, reading.unsaved);
  const slot = await locate(place, source);
  const mapped = Array.isArray(variables) ? {} : variables;
  const constants = await constantsIn(place.file, source, slot);
  for (const { token, expression } of slot.interpolations) {
    if (Object.hasOwn(mapped, expression) || data.columns.includes(expression)) constants.delete(token);
    else if (!constants.has(token) && columnFor(expression, data.columns) === undefined) {
      const key = JSON.stringify(expression);
      throw new Problem(
        `Nothing fills ${token} in this description. Give its value in the suite, as in values: { ${key}: VALUE }, or name its column, as in variables: { ${key}: COLUMN }.`,
        part.location,
      );
    }
  }
  const interpolations = slot.interpolations.filter(({ token }) => !constants.has(token));
  const bound = bindTemplate(
    { ...slot, interpolations, text: interpolations.map(({ token }) => token).join(" "), template: "language" },
    { names: data.columns, answer: data.answer, declared: mapped, engine: "plain" },
    { file: place.file, line: part.location.line ?? 1 },
  );
  for (const { token, column } of data.sparse ? [] : bound.template.variables) {
    const lacking = data.rows.find(({ values }) => (values[column] ?? null) === null);
    if (lacking)
      throw new Problem(
        `This case has no "${column}" for ${token} in a description. Add it, or remove the case.`,
        lacking.location,
      );
  }
  const template: Template = {
    variables: [...bound.template.variables, ...Array.from(constants.keys(), (token) => ({ token, column: token }))],
    doubledBraces: false,
  };
  const fixed = Object.fromEntries(constants);
  return {
    ...description,
    template,
    notices: bound.notices,
    render: (text, values) => [{ content: render(text, template, { ...values, ...fixed }) }],
  };
}
