import { mean } from "../../base/lists";
import { Problem, Stopped } from "../../base/problem";
import { seeded, shuffled } from "../../base/random";
import { count } from "../../base/text/wording";
import { providerContextOf, type Shell } from "../../engine/execution/shell";
import { mainPart } from "../../programs/main-part";
import type { Part } from "../../prompts/part";
import { placeholdersIn, tokenPattern } from "../../prompts/templates/template";
import { CallError } from "../../providers/call-error";
import { LOCAL } from "../../providers/local/names";
import { openTokenModel } from "../../providers/models/token-model";
import type { TokenModel } from "../../providers/models/token-probabilities";
import { adapterOf } from "../../providers/registry";
import { resolveAlone, resolveModel } from "../../providers/settings/resolve";
import type { ModelSetting } from "../../providers/settings/schema";
import { type BareSuite, loadBare } from "../../suite/bare";
import { divergences, drawSample, type MessageBuilder, type Sample } from "./divergence";
import type { Twin, TwinSettings } from "./result";
import { searchTwin } from "./search";
import { coldStart, cutTo, lengthOf, piecesOf, startingFrom, textOf, warmStarts } from "./starts";

const REPLY_TOKENS = { sampled: 16, shown: 48 };
const OUTPUTS_SHOWN = 3;

/** Searches for a short text that the embedded model answers as it answers the prompt. Writes no file. */
export async function findTwin(
  file: string,
  { model: chosen, ...wanted }: TwinSettings & { model?: ModelSetting },
  shell: Shell,
): Promise<Twin> {
  const { defaults, signal } = shell.platform;
  const suite = await loadBare(file, { trusted: defaults.trusted });
  const part = mainPart(suite.parts);
  if (suite.program.calls || suite.settings.program)
    throw new Problem(
      "A twin is made of a prompt that is sent once, and this suite runs a program. Give the prompt a suite of its own.",
      { file },
    );
  if (!part || part.template.logic)
    throw new Problem(
      "A twin is made of a plain prompt, and this one has loops or conditions. Pick another.",
      part?.location,
    );
  const own = chosen
    ? resolveAlone(chosen, defaults, shell.platform, ".")
    : resolveModel("task", suite.models, defaults, shell.platform);
  const { name, source } =
    chosen || adapterOf(own.source).openTokenModel ? own : resolveAlone({ name: LOCAL }, defaults, shell.platform, ".");
  if (!adapterOf(source).openTokenModel)
    throw new Problem(
      `A twin needs a model's probabilities, which only the embedded one gives. Name "${LOCAL}" or a GGUF file.`,
    );
  const senders = messageBuildersOf(suite, part);

  let model: TokenModel | undefined;
  try {
    model = await openTokenModel(source, providerContextOf(shell));
    return { model: name, ...(await twinOf(part, senders, model, wanted, suite.settings.seed, shell)) };
  } catch (error) {
    if (signal.aborted) throw new Stopped("You stopped the search.");
    throw error instanceof CallError ? new Stopped(error.message) : error;
  } finally {
    await model?.close();
  }
}

function messageBuildersOf(
  { cases, program, settings, fields, inputField, at }: BareSuite,
  part: Part,
): MessageBuilder[] {
  if (cases.length > 0)
    return shuffled(cases.slice(0, 1000), seeded(settings.seed, "twin")).map(
      (on) => (text) => program.request({ [part.name]: text }, on).messages,
    );
  if (part.template.variables.length > 0 || fields.some((field) => field !== inputField))
    throw new Problem(
      "The prompt has variables, and the suite no cases to fill them from. Add some, or have them drafted.",
      at("data"),
    );
  return [
    (text) => part.render(text, {}).flatMap(({ content, isHistory }) => (isHistory ? [] : { role: "user", content })),
  ];
}

async function twinOf(
  part: Part,
  senders: readonly MessageBuilder[],
  model: TokenModel,
  { length: asked, samples: drawn, minutes, steps, fluency, start }: TwinSettings,
  seed: number,
  { interaction: { report } }: Shell,
): Promise<Omit<Twin, "model">> {
  const deadline = performance.now() + minutes * 60_000;
  const tell = (message: string): void => report?.({ kind: "step", message });
  const variables = tokenPattern(part.template);
  const whole = lengthOf(part.text.trim(), { model, variables });
  const shape = { model, variables, length: asked ?? Math.floor(whole / 2) };
  if (shape.length < 1 || shape.length >= whole)
    throw new Problem(
      `The prompt has ${count(whole, "token")}. Ask for a twin with fewer tokens, and at least 1.`,
      part.location,
    );

  // The result is measured on other cases than the search uses, if there are enough.
  const half = Math.ceil(senders.length / 2);
  const [searched, fresh] = [senders.slice(0, half), senders.slice(senders.length > 1 ? half : 0)];
  const random = seeded(seed, "twin", "search");
  const draw = async (from: readonly MessageBuilder[], amount: number): Promise<Sample[]> => {
    const samples: Sample[] = [];
    for (const send of Array.from({ length: amount }, (_, at) => from[at % from.length] ?? []).flat())
      samples.push(await drawSample(model, part.text, send, REPLY_TOKENS.sampled, Math.floor(random() * 2 ** 31)));
    return samples;
  };

  tell("Sampling the prompt's replies");
  const samples = await draw(searched, drawn);
  const original = piecesOf(part.text.trim(), shape);
  const surprisals = await model.surprisals(original.map(({ text }) => text));
  const known = new Set(placeholdersIn(part.text).map(({ token }) => token));
  const fits = (text: string): boolean =>
    text !== "" && !part.unwritable(text) && placeholdersIn(text).every(({ token }) => known.has(token));
  const cut = cutTo(original, shape);
  const offered =
    start === "warm"
      ? await warmStarts(original, surprisals, shape)
      : [start === "cold" ? coldStart(original, shape, random) : startingFrom(start.text, original, shape)];
  const starts = offered.filter((pieces) => fits(textOf(pieces)));
  if (starts.length === 0)
    throw new Problem(
      "The start has a variable that the prompt lacks, or cannot stand in its place. Give another.",
      part.location,
    );

  tell("Searching");
  const { text, curve } = await searchTwin(starts, {
    ...{ ...shape, original, surprisals, samples, fluency, fits, random },
    goesOn: (done) => done < steps && performance.now() < deadline,
    onStep: (soFar, best) => report?.({ kind: "curve", curve: soFar, text: best }),
  });

  tell("Measuring on fresh samples");
  const unseen = await draw(fresh, 2 * drawn);
  const measured = async (each: string): Promise<Twin["twin"]> => ({
    text: each,
    tokens: lengthOf(each, shape),
    kl: mean(await divergences(model, each, unseen)) ?? 0,
  });
  const outputs: Twin["outputs"] = [];
  for (const send of fresh.slice(0, OUTPUTS_SHOWN)) {
    const replyTo = async (each: string): Promise<string> => (await model.sample(send(each), REPLY_TOKENS.shown)).text;
    const input =
      send(part.text.match(variables)?.join("\n") ?? "")
        .at(-1)
        ?.content.trim() ?? "";
    outputs.push({ input, original: await replyTo(part.text), twin: await replyTo(text) });
  }
  return {
    tokens: whole,
    twin: await measured(text),
    cut: await measured(textOf(cut)),
    samples: unseen.length,
    curve,
    outputs,
  };
}
