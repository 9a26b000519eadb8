import { answerOf } from "../../cases/labels";
import { exampleOf } from "../../jobs/few-shot/examples";
import { takeApart } from "../../jobs/few-shot/layout";
import type { Texts } from "../../prompts/part";
import type { Suite } from "../../suite/suite";
import { messageTemplatesOf, spelled, variablesOf } from "./messages";

/** The state of a `dspy.Predict`. Examples that are the suite's own cases become its demos, and all else its instructions. */
export function dspyOf(suite: Suite, texts: Texts): { state: object; signature: string } {
  const bare = { ...texts };
  const shown = suite.parts.flatMap((part) => {
    const { instruction, examples } = takeApart(texts[part.name] ?? part.text);
    const quoted = new Map(examples.length > 0 ? suite.cases.map((on) => [exampleOf(on, part), on]) : []);
    const cases = examples.flatMap((example) => quoted.get(example) ?? []);
    if (cases.length < examples.length) return [];
    bare[part.name] = instruction;
    return cases;
  });
  const patterns = messageTemplatesOf(suite, bare, "DSPy");
  const names = variablesOf(patterns);
  const output = [...names.values()].includes("output") ? "final_output" : "output";
  const instructions = patterns
    // DSPy shows the inputs itself.
    .filter(
      (pattern) =>
        spelled(
          pattern,
          (text) => text.trim(),
          () => "",
        ) !== "",
    )
    .map((pattern) =>
      spelled(
        pattern,
        (text) => text,
        (column) => `\`${names.get(column)}\``,
      ).trim(),
    )
    .join("\n\n");
  const demos = shown.map((on) => ({
    ...Object.fromEntries([...names].map(([column, name]) => [name, on.values[column] ?? ""])),
    [output]: answerOf(on),
  }));
  const fields = [...names.values(), output].map((name) => ({ prefix: `${name}:`, description: `\${${name}}` }));
  const signature = `${[...names.values()].join(", ")} -> ${output}`;
  const metadata = { dependency_versions: {}, signature };
  return {
    state: { traces: [], train: [], demos, signature: { instructions, fields }, lm: null, metadata },
    signature,
  };
}
