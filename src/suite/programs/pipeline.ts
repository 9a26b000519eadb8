import { Problem, suggest } from "../../base/problem";
import { type PipelineStep, pipeline } from "../../programs/pipeline";
import { singleCall } from "../../programs/single-call";
import type { Part } from "../../prompts/part";
import { columnsOf } from "../../prompts/templates/template";
import { readMessages, refuseMisplaced } from "../parts";
import { placesOf } from "../places";
import type { ProgramReader } from "./kind";

export const readPipelineProgram: ProgramReader = async (suite, data, reading) => {
  const { steps = [] } = suite.settings;
  const places = new Map(placesOf(suite));
  const idle = [...places.keys()].find((name) => !steps.some((step) => step.name === name));
  const stages: PipelineStep[] = [];
  const parts: Part[] = [];
  for (const [at, { name, model }] of steps.entries()) {
    const place = places.get(name);
    const earlier = stages.map((stage) => stage.name);
    const refuse = (why: string): Problem => new Problem(why, suite.at("steps", at));
    if (!place) throw refuse(`"prompt" names no "${name}". ${suggest(name, [...places.keys()])}`);
    const columns = [...data.columns, ...earlier];
    if (columns.includes(name)) throw refuse(`"${name}" is a column or an earlier step too. Rename the step.`);

    const read = await readMessages(suite, [[name, place]], { ...data, columns }, reading);
    const own = read.map((part) => ({ ...part, step: name, name: read.length > 1 ? `${name}.${part.name}` : name }));
    // A prompt with no variable gets the previous step's output as the user's message.
    const isBare = own.every(({ template }) => columnsOf(template).length === 0);
    const input = at === 0 ? data.input : isBare ? earlier.at(-1) : undefined;
    const named = steps.slice(0, at).filter((step) => step.model).length;
    stages.push({ name, call: singleCall({ parts: own, columns, input }), model: model && named });
    parts.push(...own);
  }
  if (idle !== undefined)
    throw new Problem(`No step sends "${idle}". Add it to "steps", or remove it.`, suite.at("prompt", idle));
  refuseMisplaced(suite, parts);
  return { program: pipeline(stages), parts, messages: parts.filter(({ step }) => step === steps[0]?.name) };
};
