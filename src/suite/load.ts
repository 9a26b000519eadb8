import path from "node:path";
import { messageOf, Problem, suggest } from "../base/problem";
import type { Case, Side } from "../cases/case";
import type { Check } from "../checks/check";
import type { Written } from "../models/resolve";
import { STRATEGY_NAMES, type StrategyName } from "../optimizers/names";
import type { Program } from "../programs/program";
import { singleCall } from "../programs/single-call";
import type { Part } from "../prompts/part";
import type { Overrides } from "../runs/events";
import { checksOf } from "./checks";
import { casesOf, readData } from "./data";
import { modelsOf } from "./models";
import { openSuite } from "./open";
import { readParts } from "./parts";
import type { SuiteFile } from "./settings";

/** A suite with all that it names read in. */
export interface Suite extends SuiteFile {
  /** Each with the role that it is sent in. */
  parts: Part[];
  program: Program;
  cases: Case[];
  /** Each case's side, when the suite makes the split itself. */
  sides: Side[] | undefined;
  checks: Check[];
  models: Written;
  /** Where what is sent differs from what the user's files say. */
  notices: string[];
}

export interface LoadOptions {
  trusted?: boolean;
  overrides?: Overrides;
}

export async function loadSuite(file: string, { trusted = true, overrides = {} }: LoadOptions = {}): Promise<Suite> {
  const opened = await openSuite(path.resolve(file));
  const suite = {
    ...opened,
    settings: {
      ...opened.settings,
      budget: overrides.budget ?? opened.settings.budget,
      strategy: strategyOf(opened.settings, overrides),
    },
  };
  const data = await readData(suite);
  const { messages, descriptions, schema } = await readParts(suite, data, trusted);
  const program = singleCall({ parts: messages, columns: data.columns, input: data.input, format: schema?.format });
  // A constant tells one case from another no more than the prompt's own words do.
  const shown = program.columns.filter(
    (column) =>
      !Object.hasOwn(suite.settings.values ?? {}, column) ||
      data.rows.some(({ values }) => values[column] !== suite.settings.values?.[column]),
  );
  if (shown.length === 0) {
    throw new Problem(
      `Nothing of a case would reach the model: the prompt has no variable, and the cases have no column "input". Name one with "input: COLUMN", or use one in the prompt as {{COLUMN}}. The columns are: ${data.columns.join(", ")}.`,
      suite.at("data"),
    );
  }
  const cases = casesOf(data, shown, program.optional);
  refuseUnrenderable(messages, cases);

  const parts = [...messages.map((part) => ({ ...part, role: program.roles.get(part.name) })), ...descriptions];
  return {
    ...suite,
    parts,
    program,
    cases,
    sides: data.sides,
    checks: checksOf(suite, cases, data.columns),
    models: modelsOf(suite, overrides),
    notices: [
      ...new Set([
        ...("notices" in opened ? opened.notices : []),
        ...parts.flatMap(({ notices }) => notices),
        ...(schema?.notices ?? []),
      ]),
    ],
  };
}

function strategyOf(settings: SuiteFile["settings"], { strategy = settings.strategy }: Overrides): StrategyName {
  const named = STRATEGY_NAMES.find((name) => name === strategy);
  if (!named) throw new Problem(`There is no strategy "${strategy}". ${suggest(strategy, STRATEGY_NAMES)}`);
  return named;
}

/** Only a template's engine, or a path into a value, can fail on a case. That is found before any call is paid for. */
function refuseUnrenderable(parts: readonly Part[], cases: readonly Case[]): void {
  for (const { text, render, location } of parts.filter(
    ({ template }) => template.logic ?? template.variables.some((each) => each.path),
  )) {
    for (const each of cases) {
      try {
        render(text, each.values);
      } catch (error) {
        const prompt = `${path.basename(location.file)}:${location.line}`;
        throw new Problem(
          `The prompt at ${prompt} cannot be filled from this case: ${messageOf(error).replace(/\s+/g, " ")}. Mend one of them.`,
          each.location,
        );
      }
    }
  }
}
