import { asText } from "../../base/json";
import type { Case } from "../../cases/case";
import type { Part, Texts } from "../../prompts/part";
import type { Answer } from "../../providers/answer";
import type { ChatRequest, ToolSpec } from "../../providers/provider";
import { combineAnswers, type Program, stepOf } from "../program";
import { singleCall } from "../single-call";
import { runToolLoop } from "../tools/loop";
import type { Toolbox } from "../tools/toolbox";
import { formatFieldType, readOutputs, type Signature } from "./fields";

export const SIGNATURE_STYLES = ["predict", "chain-of-thought", "react"] as const;

interface SignatureConfig extends Signature {
  parts: readonly Part[];
  columns: readonly string[];
  style: (typeof SIGNATURE_STYLES)[number];
  toolbox?: Toolbox;
  maxSteps: number;
}

/**
 * A synthetic column that carries the inputs as the user's message. With its leading space, no file's column can have
 * this name.
 */
const MESSAGE = " inputs";

/**
 * A program with typed inputs and outputs. The prompt is the instruction, and the reply's format is appended to it. A
 * reply that does not fit gets one more try.
 */
export function signatureProgram({
  parts,
  columns,
  inputs,
  outputs,
  style,
  toolbox,
  maxSteps,
}: SignatureConfig): Program {
  const base = singleCall({ parts, columns: [...columns, MESSAGE], input: MESSAGE });
  const thinks = style !== "predict" && !outputs.some(({ name }) => name === "reasoning");
  const fields = [
    ...(thinks ? ['"reasoning": <think step by step>'] : []),
    ...outputs.map((field) => `"${field.name}": ${formatFieldType(field)}`),
  ];
  const form = `Reply with one JSON object: {${fields.join(", ")}}`;

  const request = (
    texts: Texts,
    on: Case,
    specs: readonly ToolSpec[] = toolbox?.specs(texts, on) ?? [],
  ): ChatRequest => {
    const message = inputs.map(({ name }) => `${name}: ${asText(on.values[name] ?? "")}`).join("\n");
    const { messages } = base.request(texts, { ...on, values: { ...on.values, [MESSAGE]: message } });
    const tools = specs.map(
      ({ name, description, parameters }) =>
        `- ${name}: ${description} Arguments: ${JSON.stringify(parameters.properties ?? {})}`,
    );
    const offer = `You have these tools:\n${tools.join("\n")}\n\nTo use one, reply with {"reasoning": …, "tool": <its name>, "args": {…}} and wait for its result. When you have the answer:\n`;
    const [first] = messages;
    if (first) first.content = `${first.content.trimEnd()}\n\n${tools.length > 0 ? offer : ""}${form}`;
    return { messages };
  };

  return {
    ...base,
    columns: [...new Set([...base.columns.filter((column) => column !== MESSAGE), ...inputs.map(({ name }) => name)])],
    calls: toolbox ? { usual: Math.min(3, maxSteps), most: maxSteps + 1 } : { usual: 1, most: 2 },
    request,
    async run(texts, on, programContext) {
      const session = await toolbox?.open(texts, on, programContext.resources);
      const answers: Answer[] = [];
      try {
        const asked = request(texts, on, session?.specs);
        const gaveUp = await runToolLoop(asked, { session, style: "react", maxSteps }, programContext, answers);
        let read = readOutputs(answers.at(-1)?.text ?? "", outputs);
        if (typeof read === "string") {
          asked.messages.push({
            role: "user",
            content: `${gaveUp ? "Use no more tools." : `That reply cannot be used. ${read}`} ${form}`,
          });
          const repaired = await programContext.ask(asked);
          answers.push(repaired);
          programContext.trace.push(stepOf("repair", asked, repaired));
          read = readOutputs(repaired.text, outputs);
        }
        const whole = { ...combineAnswers(answers), used: session?.used, state: await session?.state() };
        // An unreadable reply is the prompt's failure, so it is scored rather than counted as an error.
        if (typeof read === "string")
          return { ...whole, note: `The reply did not fit the signature, even after a repair. ${read}` };
        const [only, another] = Object.values(read);
        return { ...whole, text: asText(another === undefined && only !== undefined ? only : read), note: gaveUp };
      } finally {
        session?.close();
      }
    },
  };
}
