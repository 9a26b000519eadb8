import { mean } from "../../../base/lists";
import type { Shell } from "../../../engine/execution/shell";
import { modelsBesideTask, writtenModel } from "../../../jobs/stronger-model";
import { factsOf } from "../../../providers/models/facts";
import { inputTokensOf } from "../../../providers/provider";
import type { ModelSetting } from "../../../providers/settings/schema";
import { loadBare } from "../../../suite/bare";
import { readSuiteFile } from "../../../suite/schema/parse";
import { amendFile } from "../../../suite/writing/amend";

export interface TeacherOffer {
  /** The task model. */
  current: string;
  /** `usd` is for all its labels, where its price is known. */
  stronger?: { setting: ModelSetting; usd: number | undefined };
  /** The endpoint's other models, if those are few and none is known to be stronger. */
  others: ModelSetting[];
}

/** A label is a few tokens, and a strong model reasons before it. */
const REPLY_TOKENS = 300;
const MEASURED_CALLS = 2000;
const FEW = 5;

/** `undefined` if the suite already names a model to teach. */
export async function teacherOfferFor(file: string, count: number, shell: Shell): Promise<TeacherOffer | undefined> {
  const { settings } = await readSuiteFile(file);
  if (settings.teacher ?? settings.reflector ?? shell.platform.defaults.roles?.reflector) return undefined;
  const { models, program, cases } = await loadBare(file, {
    trusted: shell.platform.defaults.trusted,
    sample: MEASURED_CALLS,
  });
  const { task, stronger, others } = await modelsBesideTask(models, shell);
  if (!stronger) {
    const listed = others().map(({ setting }) => setting);
    return { current: task.name, others: listed.length <= FEW ? listed : [] };
  }
  const tokens = mean(cases.slice(0, count).map((on) => inputTokensOf(program.request({}, on)))) ?? 0;
  const { price } = await factsOf(stronger.spec, undefined);
  return {
    current: task.name,
    stronger: { setting: stronger.setting, usd: price && count * price(tokens, REPLY_TOKENS) },
    others: [],
  };
}

/** The suite's reflector teaches, unless it names a `teacher`. The same strong model should judge free text. */
export async function setTeacher(file: string, setting: ModelSetting): Promise<void> {
  const { judge } = (await readSuiteFile(file)).settings;
  await amendFile(file, { reflector: writtenModel(setting), judge: judge ? undefined : writtenModel(setting) });
}
