import path from "node:path";
import { messageOf, Problem, suggest } from "../base/problem";
import { count } from "../base/wording";
import type { Case, Side } from "../cases/case";
import type { Check } from "../checks/check";
import type { Written } from "../models/resolve";
import { STRATEGY_NAMES, type StrategyName } from "../optimizers/names";
import type { Program } from "../programs/program";
import { singleCall } from "../programs/single-call";
import type { Part } from "../prompts/part";
import type { Overrides } from "../runs/events";
import { bindJudges, refuseBadAlignment } from "./aligned";
import { CHECKS_COLUMN, withOwnChecks } from "./case-checks";
import { checksOf } from "./checks";
import { casesOf, readData } from "./data";
import { loadWithEvaluator } from "./evaluator-suite";
import { expanded } from "./expand";
import { modelsOf } from "./models";
import { openSuite } from "./open";
import { readParts } from "./parts";
import type { SuiteFile } from "./settings";

/** What a suite's files hold. */
export interface Loaded {
  /** Each with the role that it is sent in. */
  parts: Part[];
  program: Program;
  cases: Case[];
  /** Each case's side, when the suite makes the split itself. */
  sides: Side[] | undefined;
  checks: Check[];
  /** Where what is sent differs from what the user's files say. */
  notices: string[];
}

/** A suite with all that it names read in. */
export interface Suite extends SuiteFile, Loaded {
  models: Written;
}

export interface LoadOptions {
  trusted?: boolean;
  overrides?: Overrides;
}

export async function loadSuite(file: string, { trusted = true, overrides = {} }: LoadOptions = {}): Promise<Suite> {
  const opened = await openSuite(path.resolve(file));
  const { budget, evaluator } = opened.settings;
  const settings = {
    ...opened.settings,
    budget: overrides.budget ?? budget,
    strategy: strategyOf(opened.settings, overrides),
  };
  const suite = { ...opened, settings };
  const loaded = evaluator ? await loadWithEvaluator(suite, evaluator.unbounded) : await loadWithModel(suite, trusted);
  const notices = [...new Set([...("notices" in opened ? opened.notices : []), ...loaded.notices])];
  return { ...suite, ...loaded, models: modelsOf(suite, overrides), notices };
}

async function loadWithModel(suite: SuiteFile, trusted: boolean): Promise<Loaded> {
  const { file, settings } = suite;
  const read = await readData(suite);
  const { messages, descriptions, schema } = await readParts(suite, read, trusted);
  const program = singleCall({ parts: messages, columns: read.columns, input: read.input, format: schema?.format });
  // A constant tells one case from another no more than the prompt's own words do.
  const shown = program.columns.filter(
    (column) =>
      !Object.hasOwn(settings.values ?? {}, column) ||
      read.rows.some(({ values }) => values[column] !== settings.values?.[column]),
  );
  if (shown.length === 0) {
    throw new Problem(
      `Nothing of a case would reach the model: the prompt has no variable, and the cases have no column "input". Name one with "input: COLUMN", or use one in the prompt as {{COLUMN}}. The columns are: ${read.columns.join(", ")}.`,
      suite.at("data"),
    );
  }
  // Another tool's lists and checks were read by its own rules.
  const own = !("rows" in suite);
  const data = own && settings.expand ? expanded(read, shown, messages) : read;
  const bringsChecks = own && data.columns.includes(CHECKS_COLUMN) && !program.columns.includes(CHECKS_COLUMN);
  const cases = casesOf(data, shown, program.optional).map((each) => (bringsChecks ? withOwnChecks(each, file) : each));
  refuseUnrenderable(messages, cases);
  refuseBadAlignment(suite, cases, data.columns);

  const parts = [...messages.map((part) => ({ ...part, role: program.roles.get(part.name) })), ...descriptions];
  const checks = checksOf(suite, {
    cases,
    columns: data.columns,
    folder: path.dirname(file),
    repeats: settings.repeats.count,
    trusted,
  });
  const notices = [
    ...parts.flatMap((part) => part.notices),
    ...(schema?.notices ?? []),
    ...(data === read
      ? []
      : [
          `Lists of values make ${count(cases.length, "case")} of ${count(read.rows.length, "row")}. "expand: false" sends each list whole.`,
        ]),
    ...(await bindJudges(suite, checks, cases, (judge) => loadSuite(judge, { trusted }))),
  ];
  return { parts, program, cases, sides: data.sides, checks, notices };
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
