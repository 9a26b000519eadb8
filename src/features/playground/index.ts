import { together } from "../../base/concurrency";
import { asText, type JsonObject } from "../../base/json";
import { type Feedback, saveFeedback } from "../../cases/feedback";
import type { Platform, Shell } from "../../engine/execution/shell";
import { runTask } from "../../engine/execution/task";
import type { ModelName } from "../../engine/gate/model-set";
import { loadPromptVersion } from "../../jobs/prompt-versions";
import { textsOf } from "../../prompts/part";
import { type Ask, type ToolUse, withoutReasoning } from "../../providers/answer";
import { CallError } from "../../providers/call-error";
import { resolveAsTask, resolveModel } from "../../providers/settings/resolve";
import type { Step } from "../../runs/events";
import { loadBare } from "../../suite/bare";
import { withAttachments } from "../../suite/cases/attachments";
import { feedbackOf } from "../../suite/cases/data";
import { addToCompanion } from "../../suite/writing/companion";

type Unsaved = ReadonlyMap<string, string>;

/** What the playground shows of a suite. */
export interface PlaygroundSetup {
  model: string;
  texts: Record<string, string>;
  /** The variables besides the one that the user's messages fill. */
  fields: { name: string; value: string; choices: string[] }[];
  groups: string[];
}

export async function playgroundSetupOf(file: string, unsaved: Unsaved, platform: Platform): Promise<PlaygroundSetup> {
  const suite = await loadBare(file, { trusted: platform.defaults.trusted, unsaved });
  const { flavours = {} } = suite.settings;
  const fields = suite.fields
    .filter((name) => name !== suite.inputField)
    .map((name) => {
      const choices = Object.keys(flavours[name] ?? {});
      return { name, choices, value: asText(suite.cases[0]?.values[name] ?? choices[0] ?? "") };
    });
  return {
    model: resolveModel("task", suite.models, platform.defaults, platform).name,
    texts: textsOf(suite.parts),
    fields,
    groups: [...new Set((await feedbackOf(suite)).map(({ group }) => group))],
  };
}

/** One message to the prompt, or to a candidate. */
export interface ChatTurn {
  /** The prompt version to ask, named as in a comparison. The default is the text in the editor. */
  version?: string;
  fields: Record<string, string>;
  history: { role: "user" | "assistant"; content: string }[];
  message: string;
}

/** `values` is the case that was sent, so that what a rating saves is what a run will send. */
export type ChatReply =
  { values: JsonObject; text: string; cutOff: boolean; calls?: ToolUse[]; trace: Step[] } | { error: string };

/** Asks each side at once, and reports their replies as they come. `undefined` if the user declined the model. */
export async function chat(
  file: string,
  sides: readonly ChatTurn[],
  unsaved: Unsaved,
  shell: Shell,
): Promise<ChatReply[] | undefined> {
  const suite = await loadBare(file, { trusted: shell.platform.defaults.trusted, unsaved });
  const { settings, inputField, program, shown, models } = suite;
  const { defaults } = shell.platform;
  const task = {
    models: {
      roles: { task: resolveModel("task", models, defaults, shell.platform) },
      steps: models.steps?.map((step) => resolveAsTask(step, models, defaults, shell.platform)),
    },
    permissions: program.permissions,
    calls: sides.length * (program.calls?.most ?? 1),
    suite,
  };
  const done = await runTask(task, shell, (askerFor, { resources }) =>
    together(
      sides.map(async ({ version, fields, history, message }, side): Promise<ChatReply> => {
        const texts = version === undefined ? {} : (await loadPromptVersion(version, suite)).texts;
        const values = { ...fields, [inputField ?? "input"]: message, ...(history.length > 0 && { history }) };
        const row = { values: { ...settings.values, ...values }, location: { file } };
        const [filled = row] = settings.program ? [] : await withAttachments(suite, [row], shown);
        const onText = (text: string): void =>
          shell.interaction.report?.({ kind: "text", side, text: withoutReasoning({ text }) });
        const streamed =
          (model: ModelName): Ask =>
          (request) =>
            askerFor(model)({ ...request, onText });
        const trace: Step[] = [];
        try {
          const programContext = {
            ask: streamed("task"),
            askStep: (step: number) => streamed({ step }),
            askUser: streamed("task"),
            trace,
            resources,
          };
          const { text, cutOff, used } = await program.run(
            texts,
            { ...filled, id: 0, input: message, expected: undefined },
            programContext,
          );
          if (text.trim() === "" && !used?.length)
            return {
              error: cutOff
                ? 'The model ran out of tokens before it answered. Raise its "maxTokens".'
                : "The model's reply was empty, so it is left out of the conversation. Ask again.",
            };
          return { values, text, cutOff, calls: used, trace };
        } catch (error) {
          if (error instanceof CallError) return { error: error.message };
          throw error;
        }
      }),
    ),
  );
  return done?.value;
}

/**
 * Saves a rated conversation as a case of the suite, and gives the suite a feedback file if it has none. Returns that
 * file.
 */
export function rate(file: string, feedback: Feedback): Promise<string> {
  return addToCompanion(file, "feedback", (target) => saveFeedback(target, feedback));
}
