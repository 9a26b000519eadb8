import { type MessageTemplate, spelled, variablesOf } from "./messages";

const KINDS = {
  system: "SystemMessagePromptTemplate",
  user: "HumanMessagePromptTemplate",
  assistant: "AIMessagePromptTemplate",
};

function made(module: string, name: string, kwargs: object): object {
  return { lc: 1, type: "constructor", id: ["langchain", "prompts", module, name], kwargs };
}

/** A `ChatPromptTemplate` as LangChain serializes one. */
export function langChainOf(patterns: readonly MessageTemplate[]): object {
  const names = variablesOf(patterns);
  const variablesIn = (some: readonly MessageTemplate[]): unknown[] =>
    [...variablesOf(some).keys()].map((column) => names.get(column));
  const messages = patterns.map((pattern) => {
    const template = spelled(
      pattern,
      (text) => text.replace(/[{}]/g, "$&$&"),
      (column) => `{${names.get(column)}}`,
    );
    const prompt = made("prompt", "PromptTemplate", {
      input_variables: variablesIn([pattern]),
      template,
      template_format: "f-string",
    });
    return made("chat", KINDS[pattern.role], { prompt });
  });
  return made("chat", "ChatPromptTemplate", { input_variables: variablesIn(patterns), messages });
}
