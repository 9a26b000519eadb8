import { asText, type JsonObject } from "../base/json";
import { messageOf } from "../base/problem";
import type { Case } from "../cases/case";
import type { Answer } from "../models/answer";
import type { Question } from "../models/provider";
import type { Texts } from "../prompts/part";
import { altogether, type Program } from "./program";

export interface Stage {
  /** Later steps have its output as the variable of this name. */
  name: string;
  call: Program;
  /** Its place among the models that steps name. Without one it runs on the task model. */
  model: number | undefined;
}

/** Calls in a row. The gate answers an equal question once, so a step before the one that changed costs nothing. */
export function pipeline(stages: readonly Stage[]): Program {
  const names = stages.map(({ name }) => name);
  return {
    columns: [...new Set(stages.flatMap(({ call }) => call.columns))].filter((column) => !names.includes(column)),
    optional: stages.flatMap(({ call }) => call.optional),
    roles: new Map(stages.flatMap(({ call }) => [...call.roles])),
    calls: { usual: stages.length, most: stages.length },
    question: (texts, on) => stages[0]?.call.question(texts, on) ?? { messages: [] },
    async run(texts, on, { ask, askStep, trace }) {
      const values = { ...on.values };
      const answers: Answer[] = [];
      for (const { name, call, model } of stages) {
        const question = questionOf(call, texts, { ...on, values });
        if (typeof question === "string")
          return {
            ...altogether(answers),
            text: "",
            cutOff: false,
            note: `The step "${name}" could not use what came before it: ${question}.`,
          };
        const answer = await (model === undefined ? ask : askStep(model))(question);
        trace.push({ kind: "model", name, input: inputOf(call.columns, values), output: answer.text });
        answers.push(answer);
        values[name] = answer.text.trim().replace(/^```json\n([\s\S]*)\n```$/, "$1");
      }
      return altogether(answers);
    },
  };
}

/** An earlier step's output may lack what this one's template reaches for. */
function questionOf(call: Program, texts: Texts, on: Case): Question | string {
  try {
    return call.question(texts, on);
  } catch (error) {
    return messageOf(error);
  }
}

function inputOf(columns: readonly string[], values: JsonObject): string {
  const given = columns.filter((column) => values[column] !== undefined);
  return given.map((column) => `${given.length > 1 ? `${column}: ` : ""}${asText(values[column] ?? "")}`).join("\n");
}
