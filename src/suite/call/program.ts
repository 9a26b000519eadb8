import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import { currentText } from "../../base/files/text-file";
import { messageOf, Problem } from "../../base/problem";
import { count } from "../../base/text/wording";
import { entryOf, exprsOfKind, type Formula, mapOperands, type SourceTextExpr } from "../../calls/request/formula";
import type { Rendering } from "../../calls/request/render";
import { type Case, HISTORY } from "../../cases/case";
import type { Program } from "../../programs/program";
import { toolboxOf } from "../../programs/tools/toolbox";
import { holds, type TracedShape, tracedChatRequest } from "../../programs/traced-call";
import { type Part, readPart } from "../../prompts/part";
import { foundAt, type Place, resolvePath, spellPlace } from "../../prompts/place";
import { FORMATTERS } from "../../prompts/templates/formatters";
import { loadEngine } from "../../prompts/templates/renderer";
import { modelSchema } from "../../providers/settings/schema";
import type { SuiteData } from "../cases/data";
import { expandAll, type PartReadingOptions, readDescribed, refuseMisplaced } from "../parts";
import { separateSchema } from "../parts/response-schema";
import { placesOf } from "../places";
import { withDialogue } from "../programs/calls";
import type { ProgramAssembly } from "../programs/kind";
import { readTools } from "../programs/tools";
import type { SuiteFile } from "../schema/parse";
import { bindRequest } from "./columns";
import { settingsOf } from "./model";
import { partsAmong, requestTextsIn, templateOf } from "./request-texts";
import type { SuiteTrace } from "./trace";

/** The program of a suite whose request is read from the application's source. */
export async function tracedProgram(
  suite: SuiteFile,
  data: SuiteData,
  reading: PartReadingOptions,
  traced: NonNullable<SuiteTrace["traced"]>,
): Promise<ProgramAssembly> {
  const { request, prompt } = traced;
  const { tools: setting, schema, template } = suite.settings;
  const isChosen = (sourceText: SourceTextExpr): boolean =>
    holds(sourceText, { place: prompt.place, span: prompt.found.slot });
  const formatter = FORMATTERS.find((each) => each === template);
  const answered = (expr: Formula): Formula =>
    expr.kind === "filled" && expr.style === "guessed" && formatter === "format"
      ? { ...expr, style: formatter }
      : mapOperands(expr, answered);
  const bound = bindRequest(request, { suite, data, isChosen, invents: reading.invents });
  const whole = formatter ? answered(bound.request) : bound.request;
  const engines = await enginesFor(whole, suite, reading);

  const all = await partsOf(suite, whole, reading, traced, isChosen);
  const hasConversation = exprsOfKind(whole, "conversation").length > 0;
  const insertsHistory =
    bound.columns.includes(HISTORY) &&
    !hasConversation &&
    !exprsOfKind(whole, "column").some(({ column }) => column === HISTORY);
  const shape: TracedShape = { request: whole, parts: all, engines, hasConversation, insertsHistory };
  const unsent = unsentBy(shape, data);
  const [first] = all;
  if (first && unsent.includes(first))
    throw new Problem(
      "No case takes the branch of the code that sends this prompt. Set its condition's column in some cases.",
      first.location,
    );
  const [sample] = data.rows;
  const parts = all
    .filter((part) => !unsent.includes(part))
    .map(
      (part): Part => ({
        ...part,
        unwritable: (text) =>
          part.unwritable(text) ??
          (sample && fillErrorIn(() => tracedChatRequest(shape, { [part.name]: text }, sample))),
      }),
    );

  const { answerTool } = request;
  // The suite's own schema is used if the call has none, or if the call's schema could not be read.
  const isOwn = schema !== undefined && !request.format && !answerTool;
  const own = await readDescribed(
    suite,
    isOwn ? (await separateSchema(suite, placesOf(suite))).schema : undefined,
    data,
    reading,
  );
  const requestFor: Program["request"] = (texts, on) => ({
    ...tracedChatRequest(shape, texts, on),
    ...(own.schema && { format: own.schema.format.render(texts, on.values) }),
  });
  const opening: Program = {
    columns: bound.columns,
    optional: bound.optional,
    roles: new Map(parts.flatMap(({ name, role }) => (role && role !== "description" ? [[name, role]] : []))),
    request: requestFor,
    async run(texts, on, { ask }) {
      const answer = await ask(requestFor(texts, on));
      return { ...answer, text: answer.calls?.find(({ name }) => name === answerTool)?.args ?? answer.text };
    },
  };
  const offered = request.tools.length - Number(answerTool !== undefined);
  const tools = setting && (await readTools(suite, setting, [], reading));
  const toolboxFor = (...args: Parameters<Program["request"]>): ReturnType<typeof toolboxOf> =>
    toolboxOf({
      lists: false,
      timeoutSeconds: 30,
      ...tools?.shape,
      definitions: (requestFor(...args).tools ?? []).map((spec) => ({ spec, descriptions: [] })),
    });
  const toolbox: ReturnType<typeof toolboxOf> = {
    specs: (texts, on) => toolboxFor(texts, on).specs(texts, on),
    open: (texts, on, resources) => toolboxFor(texts, on).open(texts, on, resources),
  };
  const hasTools = offered > 0 || (tools !== undefined && request.tools.length === 0);
  const used = hasTools
    ? { toolbox: offered > 0 ? toolbox : (tools?.toolbox ?? toolbox), permissions: tools?.permissions, answerTool }
    : undefined;
  const model = settingsOf(suite, modelSchema.safeParse(request.model).data, reading.model);
  return {
    parts: [...parts, ...own.descriptions, ...(request.tools.length === 0 ? (tools?.descriptions ?? []) : [])],
    messages: [],
    program: withDialogue(suite, { ...data, input: bound.input }, { plain: opening, opening: () => opening }, used),
    inputField: bound.input,
    model: model.beneath,
    notices: [
      ...request.notices,
      ...model.notices,
      ...bound.notices,
      ...(unsent.length > 0
        ? [`No case sends ${unsent.map(({ name }) => name).join(", ")}, so that is not optimized.`]
        : []),
      ...(own.schema
        ? ['The suite\'s "schema" is sent, though Burnish read none from the call.', ...own.schema.notices]
        : []),
      ...(offered > 0 && (setting?.maxSteps ?? 1) === 1
        ? [
            `The call offers ${count(offered, "tool")}. None is run, so the model's first reply is what is scored. For a whole loop, set "run" and "maxSteps" under "tools".`,
          ]
        : []),
    ],
  };
}

async function enginesFor(
  request: Formula,
  suite: SuiteFile,
  { trusted }: PartReadingOptions,
): Promise<Rendering["engines"]> {
  const engines: Rendering["engines"] = {};
  for (const { style } of exprsOfKind(request, "filled", true)) {
    if (style !== "jinja" && style !== "handlebars" && style !== "mustache") continue;
    if (trusted === false)
      throw new Problem(
        "This call fills a template with logic, which is code, and the workspace is not trusted. Trust it to run that.",
        suite.at("call"),
      );
    engines[style] ??= await loadEngine(style);
  }
  return engines;
}

/** The texts that the suite names, and the descriptions of its `schema` and of its `tools`' file. */
async function partsOf(
  suite: SuiteFile,
  request: Formula,
  { unsaved, trusted }: PartReadingOptions,
  { prompt, addsParts }: NonNullable<SuiteTrace["traced"]>,
  isChosen: (sourceText: SourceTextExpr) => boolean,
): Promise<Part[]> {
  const { schema, tools, keep, template } = suite.settings;
  const folder = path.dirname(suite.file);
  const requestTexts = await requestTextsIn(request, unsaved);
  const [[first] = ["prompt"], ...others] = placesOf(suite);
  const whole =
    prompt.found.conversation && others.length === 0 && !addsParts
      ? placesOf(suite)
      : [[first, prompt.place] as [string, Place], ...others];
  const listed = addsParts ? partsAmong(requestTexts, prompt.place, isChosen) : await expandAll(whole, unsaved);
  const described = requestTexts.filter(
    ({ role, found, place, ofTool }) =>
      role === "description" &&
      found.schema !== undefined &&
      ((tools?.file !== undefined && place.file === resolvePath(folder, tools.file) && ofTool) ||
        (schema !== undefined && (!ofTool || !entryOf(request, "format") || tools === undefined))),
  );
  const parts: Part[] = [];
  for (const [name, place] of [
    ...listed,
    ...described.map(({ found, place }): [string, Place] => [found.name, place]),
  ]) {
    const { slot } = await foundAt(place, await currentText(place.file, unsaved));
    if (parts.some((part) => part.place.file === place.file && part.span.start === slot.start)) continue;
    const sourceText = exprsOfKind(request, "sourceText").find((each) => holds(each, { place, span: slot })) ?? {
      kind: "sourceText",
      file: place.file,
      slot,
      holes: [],
    };
    const own = templateOf(
      slot,
      sourceText,
      request,
      FORMATTERS.find((each) => each === template),
    );
    const requestText = requestTexts.find((each) => holds(each.sourceText, { place, span: slot }));
    const part = await readPart(name, place, { names: [], answer: undefined, keep, trusted, unsaved, template: own });
    parts.push({ ...part, role: requestText?.role ?? part.role, describes: requestText?.ofTool ? "tool" : undefined });
    if (!requestText && parts.length === 1)
      throw new Problem(
        `The call does not send ${spellPlace(place, folder)} as a message, as far as Burnish can follow it. Remove "call" to send the prompt by itself.`,
        suite.at("call"),
      );
  }
  refuseMisplaced(suite, parts);
  return parts;
}

function fillErrorIn(work: () => unknown): string | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    return `The application could not fill it: ${messageOf(error).replace(/\s+/g, " ")}.`;
  }
}

/**
 * The parts that no case's request contains. Throws for a case that the code could not fill, before any call is paid
 * for.
 */
function unsentBy(shape: TracedShape, { rows }: SuiteData): Part[] {
  const all = exprsOfKind(shape.request, "sourceText");
  if (rows.length === 0) return shape.parts.filter((part) => !all.some((sourceText) => holds(sourceText, part)));
  const unsent = new Set(shape.parts);
  for (const row of rows) {
    const read = new Set<SourceTextExpr>();
    const fillError = fillErrorIn(() => tracedChatRequest(shape, {}, row, (sourceText) => read.add(sourceText)));
    if (fillError)
      throw new Problem(`The prompt cannot be filled from this case. ${fillError} Fix one of them.`, row.location);
    for (const part of unsent)
      if ([...read].some((sourceText) => holds(sourceText, part)) && changesRequest(shape, part, row))
        unsent.delete(part);
  }
  return [...unsent];
}

/**
 * Whether a part's text shows in a case's request. The code may read a text only to count it, or to choose something
 * else.
 */
function changesRequest(shape: TracedShape, { name, text }: Part, row: Pick<Case, "values">): boolean {
  try {
    return !isDeepStrictEqual(
      tracedChatRequest(shape, {}, row),
      tracedChatRequest(shape, { [name]: `x ${text} x` }, row),
    );
  } catch {
    return true;
  }
}
