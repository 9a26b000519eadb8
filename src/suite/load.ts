import path from "node:path";
import { messageOf, Problem } from "../base/problem";
import { count } from "../base/text/wording";
import type { Case } from "../cases/case";
import { answerOf, labelsOf, misspelledLabels } from "../cases/labels";
import { readRulings } from "../cases/rulings";
import { TURNS } from "../programs/dialogue/users";
import type { Part } from "../prompts/part";
import { resolvePath } from "../prompts/place";
import type { ModelConfig } from "../providers/settings/resolve";
import type { Overrides } from "../runs/events";
import { withAttachments } from "./cases/attachments";
import { stratified } from "./cases/balance";
import { cellNotices } from "./cases/cell-notices";
import { casesOf, existingFile, readData } from "./cases/data";
import { expanded } from "./cases/expand";
import { withInstances } from "./cases/instances";
import { unusedColumns } from "./cases/unused-columns";
import { checksOf, listOrderNotices } from "./checks";
import { bindJudges, refuseBadAlignment } from "./checks/aligned";
import { CHECKS_COLUMN, withOwnChecks } from "./checks/case-checks";
import { pairwiseNotices } from "./checks/pairwise-notices";
import { backgroundOf, tagged } from "./checks/rules";
import { loadWithEvaluator } from "./evaluator-suite";
import { frontMatterOf } from "./front-matter";
import { modelsOf } from "./models";
import { type CodeAccess, type openSuite, openWhole } from "./open";
import type { PartReadingOptions } from "./parts";
import { buildProgram, PROGRAM_KEYS } from "./programs";
import type { SuiteFile } from "./schema/parse";
import { sectionKeysThat, withOverrides } from "./schema/sections";
import type { Suite, SuiteContents } from "./suite";

const FIXED_PROMPT = "The prompt has no variable, so every case sends the same request.";

export interface LoadOptions {
  trusted?: boolean;
  overrides?: Overrides;
  /** The text of each file that has unsaved changes, by path. */
  unsaved?: ReadonlyMap<string, string>;
  /** How a run that is being resumed began. The suite then sends what it sent before. */
  resumes?: ModelConfig["resumes"];
  code?: CodeAccess;
}

export async function loadSuite(file: string, options: LoadOptions = {}): Promise<Suite> {
  const { overrides = {}, trusted = true, code } = options;
  return loadOpened(await openWhole(path.resolve(file), overrides, trusted, code), options);
}

export async function loadOpened(
  opened: Awaited<ReturnType<typeof openSuite>>,
  { trusted = true, overrides = {}, unsaved, resumes }: LoadOptions,
): Promise<Suite> {
  const { evaluator } = opened.settings;
  const { budget = opened.settings.budget, balanced = opened.settings.balanced } = overrides;
  const settings = { ...withOverrides(opened.settings, overrides), budget, balanced };
  const isSet = (key: string): boolean => Boolean(Reflect.get(settings, key));
  const suite = { ...opened, settings };
  const needsTrust = sectionKeysThat("needsTrust").find(isSet);
  if (needsTrust && !trusted)
    throw new Problem(
      `This suite has "${needsTrust}", and the workspace is not trusted. Trust it, or remove that key.`,
      suite.at(needsTrust),
    );
  const needsModel = ["rules", "flavours", ...sectionKeysThat("needsTaskModel"), "call", ...PROGRAM_KEYS].find(
    (key) => key !== "schema" && isSet(key),
  );
  if (evaluator && needsModel)
    throw new Problem(
      `An evaluator scores the text itself, so "${needsModel}" has no replies to work on. Use one or the other.`,
      suite.at(needsModel),
    );
  const loaded = evaluator
    ? await loadWithEvaluator(suite, evaluator.unbounded, { trusted, unsaved })
    : await loadWithModel(suite, {
        trusted,
        model: overrides.model,
        unsaved,
        commit: overrides.base?.commit,
        asWritten: resumes && !resumes.apis,
      });
  const front = await frontMatterOf(suite, unsaved);
  const notices = [...new Set([...("notices" in opened ? opened.notices : []), ...loaded.notices, ...front.notices])];
  const { background = settings.background } = loaded;
  const models = { ...modelsOf(suite, overrides, loaded.model ?? front.model, loaded.replays), resumes };
  const cases = stratified(suite, loaded.cases);
  return { ...suite, ...loaded, cases, settings: { ...settings, background }, models, notices };
}

async function loadWithModel(
  suite: SuiteFile,
  reading: PartReadingOptions & { trusted: boolean },
): Promise<SuiteContents> {
  const { trusted } = reading;
  const { file, settings } = suite;
  const built = await buildProgram(suite, await readData(suite), reading);
  const { parts, messages, program, shown, model, replays, data: read, notices: ofPrompt } = built;
  // Another tool's lists and checks were read by its own rules.
  const own = !("rows" in suite);
  if (shown.length === 0 && own) {
    throw new Problem(
      `Nothing of a case would reach the model: the prompt has no variable, and the cases have no column "input". Name one with "input: COLUMN", or use one in the prompt as {{COLUMN}}. The columns are: ${read.columns.join(", ")}.`,
      suite.at("data"),
    );
  }
  const takesLists = settings.program ?? settings.signature ?? settings.call ?? replays;
  const listed = shown.filter((column) => column !== TURNS || !program.calls);
  const data = own && settings.expand && !takesLists ? expanded(read, listed, messages) : read;
  const unknown = settings.files?.find((column) => !shown.includes(column));
  if (unknown !== undefined)
    throw new Problem(
      `No column "${unknown}" reaches the model. Use it in the prompt, as {{${unknown}}}.`,
      suite.at("files"),
    );
  // A user's own program opens its files itself.
  const rows = (settings.program ?? replays) ? data.rows : await withAttachments(suite, data.rows, shown);
  const bringsChecks = own && data.columns.includes(CHECKS_COLUMN) && !program.columns.includes(CHECKS_COLUMN);
  const cases = tagged(casesOf({ ...data, rows }, shown, program.optional), settings).map((each) =>
    bringsChecks ? withOwnChecks(each, file) : each,
  );
  const level = Object.keys(settings.flavours ?? {}).find((name) => !data.columns.includes(name));
  if (level !== undefined)
    throw new Problem(
      `The cases have no column "${level}". Add it, or draft new cases with "burnish generate".`,
      suite.at("flavours", level),
    );
  refuseUnrenderable(messages, cases);
  refuseBadAlignment(suite, cases, data.columns);

  const checks = checksOf(suite, {
    cases,
    columns: data.columns,
    folder: path.dirname(file),
    repeats: settings.repeats.count,
    trusted,
  });
  const notices = [
    ...ofPrompt,
    ...(own && !replays ? unusedColumns(read.columns, program.columns, settings) : []),
    ...cellNotices(messages, cases),
    ...labelNotices(cases),
    ...pairwiseNotices(checks),
    ...listOrderNotices(suite, cases, checks),
    ...(data === read
      ? []
      : [
          `Lists of values make ${count(cases.length, "case")} of ${count(read.rows.length, "row")}. "expand: false" sends each list whole.`,
        ]),
    ...(await bindJudges(suite, checks, cases, (judge) => loadSuite(judge, { trusted }))),
  ];
  return {
    parts: withInstances(parts, cases, checks),
    program,
    cases,
    splits: data.splits,
    checks,
    notices,
    model,
    replays,
    ...(shown.length === 0 && !("evalOnly" in suite && suite.evalOnly) && { evalOnly: FIXED_PROMPT }),
    rulings:
      settings.rulings === undefined
        ? undefined
        : await readRulings(existingFile(suite, resolvePath(path.dirname(file), settings.rulings), ["rulings"])),
    background: backgroundOf(settings, data.feedback ?? []),
  };
}

function labelNotices(cases: readonly Case[]): string[] {
  const answers = labelsOf(cases) ? cases.map(answerOf) : [];
  return [...misspelledLabels(answers)].map(
    ([label, meant]) =>
      `The answer "${label}", on line ${cases[answers.indexOf(label)]?.location.line} of the cases, may be a slip for "${meant}".`,
  );
}

/** Finds a case that the prompt cannot be filled from, before any call is paid for. */
function refuseUnrenderable(parts: readonly Part[], cases: readonly Case[]): void {
  for (const { text, render, location } of parts.filter(({ mayFail }) => mayFail)) {
    for (const each of cases) {
      try {
        render(text, each.values);
      } catch (error) {
        const prompt = `${path.basename(location.file)}:${location.line}`;
        throw new Problem(
          `The prompt at ${prompt} cannot be filled from this case: ${messageOf(error).replace(/\s+/g, " ")}. Fix one of them.`,
          each.location,
        );
      }
    }
  }
}
