import { asText, type JsonObject } from "../base/json";
import { messageOf } from "../base/problem";
import type { Case } from "../cases/case";
import type { Texts } from "../prompts/part";
import type { Answer } from "../providers/answer";
import type { ChatRequest } from "../providers/provider";
import { combineAnswers, type Program } from "./program";

export interface PipelineStep {
  /** Later steps get this step's output as the variable of this name. */
  name: string;
  call: Program;
  /** The index of this step's model among those that steps name. `undefined` means the task model. */
  model: number | undefined;
}

/**
 * Runs several calls in sequence. The gate answers identical requests once, so the steps before a changed step cost
 * nothing.
 */
export function pipeline(steps: readonly PipelineStep[]): Program {
  const names = steps.map(({ name }) => name);
  return {
    columns: [...new Set(steps.flatMap(({ call }) => call.columns))].filter((column) => !names.includes(column)),
    optional: steps.flatMap(({ call }) => call.optional),
    roles: new Map(steps.flatMap(({ call }) => [...call.roles])),
    calls: { usual: steps.length, most: steps.length },
    request: (texts, on) => steps[0]?.call.request(texts, on) ?? { messages: [] },
    async run(texts, on, { ask, askStep, trace }) {
      const values = { ...on.values };
      const answers: Answer[] = [];
      for (const { name, call, model } of steps) {
        const request = requestOf(call, texts, { ...on, values });
        if (typeof request === "string")
          return {
            ...combineAnswers(answers),
            text: "",
            cutOff: false,
            note: `The step "${name}" could not use what came before it: ${request}.`,
          };
        const answer = await (model === undefined ? ask : askStep(model))(request);
        trace.push({ kind: "model", name, input: inputOf(call.columns, values), output: answer.text });
        answers.push(answer);
        values[name] = answer.text.trim().replace(/^```json\n([\s\S]*)\n```$/, "$1");
      }
      return combineAnswers(answers);
    },
  };
}

/**
 * A step's request, or else an error message: an earlier step's output may lack a field that this step's template
 * reads.
 */
function requestOf(call: Program, texts: Texts, on: Case): ChatRequest | string {
  try {
    return call.request(texts, on);
  } catch (error) {
    return messageOf(error);
  }
}

function inputOf(columns: readonly string[], values: JsonObject): string {
  const given = columns.filter((column) => values[column] !== undefined);
  return given.map((column) => `${given.length > 1 ? `${column}: ` : ""}${asText(values[column] ?? "")}`).join("\n");
}
