import * as vscode from "vscode";
import { HISTORY, type RecordedCall } from "../../../cases/case";
import { inputColumnsAmong, loggedReplyColumn } from "../../../cases/log-columns";
import { LOG_COLUMNS } from "../../../cases/recorded/line";
import type { Place } from "../../../prompts/place";
import { columnFor } from "../../../prompts/templates/bind";
import type { Proposal } from "../../../suite/call/propose";
import { casesPathFor, freePath } from "../../../suite/paths";
import type { NewSuiteChoices } from "../../../suite/writing/write";
import type { WorkerApi } from "../../../worker/api";
import { showFile } from "../../workbench/show";
import type { TaskRunner } from "../../workers/tasks";
import { pickDataFile } from "../pick-data-file";
import type { SuiteProposer } from "./call";
import { DRAFT, DRAFT_ITEM } from "./intent";
import { askVariables, likelyFirst } from "./variables";

type CaseChoices = Pick<NewSuiteChoices, "data" | "input" | "expected" | "checks" | "variables" | "values"> & {
  /** The model, if the cases are recorded calls. Nothing of their request is then read from the source. */
  recordedOn?: RecordedCall["model"];
  /** A teacher is to label a sample of the cases. */
  isUnlabelled?: boolean;
};

/** Asks for a data file, and for the roles of its columns where their names do not tell. */
export async function askCases(
  { tasks, worker }: { tasks: TaskRunner; worker: WorkerApi },
  title: string,
  place: Place,
  { proposal, propose }: { proposal: Proposal; propose: SuiteProposer },
): Promise<CaseChoices | typeof DRAFT | undefined> {
  const data = await askFile(worker, title, place, proposal.columns);
  if (!data || data === DRAFT) return data ? DRAFT : undefined;
  await vscode.workspace.textDocuments.find(({ isDirty, fileName }) => isDirty && fileName === data)?.save();
  const { columns, recordedOn } = await tasks.run(({ api }) => api.suite.describeData(data, place));
  const has = (name: string): boolean => columns.some((column) => column.toLowerCase() === name);
  if (recordedOn !== undefined) {
    const scoring = has("expected")
      ? {}
      : await askScoring(
          title,
          columns.filter((column) => !["input", HISTORY, ...Object.values(LOG_COLUMNS)].includes(column)),
        );
    return scoring && { data, recordedOn, ...scoring };
  }
  const { needed, columns: read, isSureOfInput } = await propose({ columns });
  const variables = needed.filter((name) => name !== "input");
  const sources = await askVariables(title, variables, columns);
  if (!sources) return undefined;
  const used = [...read, ...variables.flatMap((name) => sources.variables?.[name] ?? columnFor(name, columns) ?? [])];
  const free = columns.filter((column) => !used.includes(column) && !/^(?:input|expected)$/i.test(column));

  const needsInput =
    needed.includes("input") && !has("input") && (isSureOfInput || free.length > Number(!has("expected")));
  const input = needsInput ? await askInput(title, free, isSureOfInput) : null;
  if (input === undefined) return undefined;
  const scoring = has("expected")
    ? {}
    : await askScoring(
        title,
        free.filter((column) => column !== input),
      );
  return scoring && { data, input: input ?? undefined, ...sources, ...scoring };
}

/** `null` where the user says that the prompt itself is the user's message. */
async function askInput(
  title: string,
  columns: readonly string[],
  isNeeded: boolean,
): Promise<string | null | undefined> {
  const none = { label: "None: the prompt itself is the user's message" };
  const likely = new Set([...inputColumnsAmong(columns), ...likelyFirst(columns)]);
  const items = [...[...likely].map((label) => ({ label })), ...(isNeeded ? [] : [none])];
  const options = { title, placeHolder: "Which column is the user's message?", ignoreFocusOut: true };
  const choice = await vscode.window.showQuickPick(items, options);
  return choice === none ? null : choice?.label;
}

async function askFile(
  worker: WorkerApi,
  title: string,
  place: Place,
  variables: readonly string[],
): Promise<string | undefined> {
  const create: vscode.QuickPickItem = { label: "$(new-file) Start an empty table of cases" };
  const placeHolder = "A row for each input, best with its expected answer";
  const choice = await pickDataFile(worker, { title, placeHolder, near: place.file, columns: variables }, [
    DRAFT_ITEM,
    create,
  ]);
  if (choice === DRAFT_ITEM) return DRAFT;
  if (typeof choice !== "object") return choice;
  const file = freePath(casesPathFor(place), ".cases.csv");
  await worker.suite.writeEmptyCases(file, variables);
  await showFile({ file, line: 2 });
  vscode.window.showInformationMessage(
    "Add a row for each case, about 30 or more. Then run the command on your prompt again.",
  );
  return undefined;
}

async function askScoring(
  title: string,
  columns: readonly string[],
): Promise<Pick<CaseChoices, "expected" | "checks" | "isUnlabelled"> | undefined> {
  const rubric = { label: "None: a model grades each output against a rubric" };
  const teacher = { label: "None: a strong model labels a sample, and I check it" };
  const logged = loggedReplyColumn(columns);
  const named = columns.toReversed().map((label) => ({
    label,
    description: label === logged ? "if this is a logged reply, its mistakes become the truth" : undefined,
  }));
  const items = logged === undefined ? [...named, teacher, rubric] : [teacher, ...named, rubric];
  const choice = await vscode.window.showQuickPick(items, {
    title,
    placeHolder: "Which column has the expected answer?",
    ignoreFocusOut: true,
  });
  if (choice === teacher) return { isUnlabelled: true };
  if (choice !== rubric) return choice && { expected: choice.label };
  const value = await vscode.window.showInputBox({
    title,
    prompt: "What makes an output good?",
    placeHolder: "Polite, under 80 words, and promises no refund",
    ignoreFocusOut: true,
    validateInput: (text) => (text.trim() === "" ? "Describe a good output in a sentence." : undefined),
  });
  return value === undefined ? undefined : { checks: [{ type: "llm-rubric", value }] };
}

/** The choices for a recording that is known to hold the prompt. Nothing needs to be asked. */
export async function choicesForCalls(tasks: TaskRunner, place: Place, data: string): Promise<CaseChoices> {
  const { columns, recordedOn } = await tasks.run(({ api }) => api.suite.describeData(data, place));
  return { data, recordedOn, isUnlabelled: !columns.includes("expected") };
}
