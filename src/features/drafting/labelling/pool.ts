import type { Json } from "../../../base/json";
import { Problem } from "../../../base/problem";
import type { Case } from "../../../cases/case";
import { answerOf } from "../../../cases/labels";
import { inputColumnsAmong, isRatedDown, loggedReplyColumn, replyText } from "../../../cases/log-columns";
import { columnsOf } from "../../../cases/read-rows";
import { replyCallsOf } from "../../../cases/recorded/turns";
import { type BareSuite, loadBare } from "../../../suite/bare";
import type { LoadOptions } from "../../../suite/load";
import { pickDiverse } from "../diverse-sample";
import { MOST_CALLS } from "../pick";
import type { SeenReply } from "./answer-form";

/** The cases of a suite that a sample to label is picked from. */
export interface LabellingPool {
  suite: BareSuite;
  cases: Case[];
  /** The cases with the user's own labels, in data that is only partly labelled. */
  labelled: Case[];
  /** The column with what the application replied, if the log has one. */
  replyColumn: string | undefined;
  /** What the case was answered before: the logged reply, or else the expected answer that it has. */
  replyTo(on: Case): SeenReply | undefined;
  /** The suite keys that had to be added to read the cases. */
  settings: Record<string, Json>;
}

/** Users' complaints are where a prompt fails, so they get up to this share of a sample. */
const RATED_DOWN = 0.25;

export async function poolOf(file: string, options: LoadOptions): Promise<LabellingPool> {
  const own = await loadBare(file, { ...options, sample: MOST_CALLS });
  const { unlabelled } = own.settings;
  const load = (changes: object): Promise<BareSuite> => loadBare(file, { ...options, sample: MOST_CALLS, changes });
  // The log has none of the columns that labelling added.
  const ofLog = unlabelled === undefined ? {} : { data: unlabelled, expected: undefined, feedback: undefined };
  let suite = unlabelled === undefined ? own : await load(ofLog);
  const columns = columnsOf(suite.cases).filter((column) => column !== suite.answer);
  if (suite.cases.length === 0)
    throw new Problem(
      'The suite has no cases to label. Name a log, a recording or a trace export as its "data".',
      own.at("data"),
    );
  const lacking = suite.fields.find((field) => !columns.includes(field) && !suite.program.optional.includes(field));
  if (lacking)
    throw new Problem(`The cases have no column for "${lacking}". Name its column under "variables".`, own.at("data"));

  const [input, another] = suite.fields.length > 0 ? [] : inputColumnsAmong(columns);
  if (suite.fields.length === 0 && (input === undefined || another !== undefined))
    throw new Problem(
      `Which column is the user's message? Name it as "input": one of ${columns.join(", ")}.`,
      own.at("data"),
    );
  if (input !== undefined) suite = await load({ ...ofLog, input });

  const replyColumn = loggedReplyColumn(columnsOf(suite.cases).filter((column) => !suite.shown.includes(column)));
  const known = new Set(unlabelled === undefined ? [] : own.cases.map((each) => each.input));
  const fresh = suite.cases.filter((each) => each.group === undefined && !known.has(each.input));
  const open = fresh.filter(({ expected }) => expected === undefined);
  return {
    suite,
    cases: open.length > 0 ? open : fresh,
    labelled:
      unlabelled === undefined && open.length > 0 && !loggedReplyColumn([suite.answer])
        ? fresh.filter(({ expected }) => expected !== undefined)
        : [],
    replyColumn,
    settings: input === undefined ? {} : { input },
    replyTo(on) {
      const tools = on.call?.response ? replyCallsOf(on.call.response).map((line) => line.replace(/\(.*/s, "")) : [];
      const text = replyColumn === undefined ? answerOf(on) : replyText(on.values[replyColumn]);
      return text.trim() === "" && tools.length === 0 ? undefined : { text, tools };
    },
  };
}

/** A diverse sample by what the model was asked. */
export function sampleOf({ cases, suite }: LabellingPool, count: number): Case[] {
  const pick = (from: readonly Case[], size: number): Case[] =>
    pickDiverse(
      from.map((on) => ({ on, text: on.input })),
      size,
      suite.settings.seed,
    ).map(({ on }) => on);
  const disliked = pick(
    cases.filter(({ values }) => isRatedDown(values)),
    Math.floor(RATED_DOWN * count),
  );
  const taken = new Set(disliked.map(({ input }) => input));
  return [
    ...disliked,
    ...pick(
      cases.filter(({ input }) => !taken.has(input)),
      count - disliked.length,
    ),
  ].sort((a, b) => a.id - b.id);
}
