import { readTextFile } from "../../base/files/text-file";
import { Problem } from "../../base/problem";
import { type CallSite, type PromptTrace, type TracedRequest, tracePrompt } from "../../calls";
import { type SourceTextExpr, sourceTextsIn } from "../../calls/request/formula";
import { holds } from "../../programs/traced-call";
import { findAll, placeOf } from "../../prompts/find";
import { turnNames } from "../../prompts/formats/sections";
import { expand, foundAt, type Place, spellPlace } from "../../prompts/place";
import { listSchemas, listTools } from "../../prompts/schemas";
import { columnFor } from "../../prompts/templates/bind";
import { awaitsInput } from "../../prompts/templates/input";
import { variablesIn } from "../../prompts/templates/variables";
import { type ModelSetting, modelSchema } from "../../providers/settings/schema";
import { type SuiteSettings, suiteSchema } from "../schema";
import { columnNameFor, type NewSuiteChoices } from "../writing/write";
import { bindRequest } from "./columns";
import { partsAmong, requestTextsIn } from "./request-texts";
import { canTrace, fillingOf, NO_CALL, whereIs } from "./trace";

/** What a new suite takes from the application's source. */
export interface Proposal {
  choices: Pick<NewSuiteChoices, "call" | "messages" | "schema" | "toolsFile" | "template" | "settings">;
  /** The columns of a new table. */
  columns: string[];
  /** The columns that every case must have. The user's message is `input`, unless the code has a name for it. */
  needed: string[];
  /**
   * True if the code shows whether a user's message follows the prompt. False if that is guessed from the prompt's
   * words.
   */
  isSureOfInput: boolean;
  /** Every call that sends the prompt. The suite measures the first. */
  calls: { place: Place; where: string }[];
  notices: string[];
}

export interface ProposalOptions {
  /** The folder that shown paths are relative to. It is also the project's root if nothing else marks one. */
  near: string;
  call?: Place;
  model?: string;
  /** The columns of the cases, if there are any yet. */
  columns?: readonly string[];
}

export async function proposeSuite(place: Place, options: ProposalOptions): Promise<Proposal> {
  const { near, call } = options;
  const prompt = canTrace(place.file) || call ? await tracePrompt(place, options) : undefined;
  const [site] = prompt?.sites ?? [];
  if (call && !site)
    throw new Problem(
      `${spellPlace(call, near)} does not use this prompt, as far as Burnish can follow it. Leave --call out to see which calls do.`,
    );
  const request = await site?.read();
  const isComposed = request && sourceTextsIn(request.messages).length > 1;
  const isChosen = (sourceText: SourceTextExpr): boolean =>
    prompt !== undefined && holds(sourceText, { place: prompt.place, span: prompt.found.slot });
  const sendsIt = request && sourceTextsIn(request.messages).some(isChosen);
  if (!prompt || !site || !request || !sendsIt || !(site.sends || isComposed))
    return proposeWithoutCall(place, prompt, options);

  const suite = { settings: suiteSchema.parse({ prompt: "prompt" }) satisfies SuiteSettings, at: () => place };
  const known = (options.columns ?? []).filter((column) => column.toLowerCase() !== "expected");
  const data = { columns: known, input: known.find((column) => column.toLowerCase() === "input"), answer: "expected" };
  const [needed, all] = (["needed", "all"] as const).map((invents) =>
    bindRequest(request, { suite, data, isChosen, invents }),
  );
  const sent = (options.columns ? needed : all) ?? needed;
  const requestTexts = sent ? await requestTextsIn(sent.request, undefined) : [];
  const calls = prompt.sites
    .filter(({ sends }, at) => sends || at === 0)
    .map((each) => ({ place: each.place, where: whereIs(each, near) }));
  return {
    choices: {
      call: site.place,
      messages: partsAmong(requestTexts, prompt.place, isChosen),
      settings: settingsFor(request),
      ...(await describedBy(request)),
    },
    columns: sent?.columns ?? [],
    needed: needed?.columns.filter((column) => !needed.optional.includes(column)) ?? [],
    isSureOfInput: true,
    calls,
    notices: othersThan(site, calls, near),
  };
}

function settingsFor({ model }: TracedRequest): ModelSetting | undefined {
  return Object.keys(model).length > 0 ? modelSchema.safeParse(model).data : undefined;
}

function othersThan(site: CallSite, calls: Proposal["calls"], near: string): string[] {
  const others = calls.slice(1).map(({ place }) => spellPlace(place, near));
  if (others.length === 0) return [];
  return [
    `The suite measures ${spellPlace(site.place, near)}. The prompt is also sent by ${others.join(", ")}, and a winner changes those too. To measure one of them, name it as "call".`,
  ];
}

/** The schema and the file of tools whose descriptions are optimized with the prompt. */
async function describedBy({
  formatSite,
  toolFiles,
}: TracedRequest): Promise<Pick<NewSuiteChoices, "schema" | "toolsFile">> {
  const sourceOf = async (file: string): Promise<string> => (await readTextFile(file)).text;
  const schemas = formatSite ? await listSchemas(formatSite.file, await sourceOf(formatSite.file)) : [];
  const name = schemas.findLast(({ start }) => start <= (formatSite?.start ?? 0))?.name ?? schemas[0]?.name;
  const [toolsFile] = new Set(toolFiles).size === 1 ? toolFiles : [];
  const hasTools = toolsFile !== undefined && (await listTools(toolsFile, await sourceOf(toolsFile))).length > 0;
  return {
    schema: formatSite && name !== undefined ? { file: formatSite.file, name } : undefined,
    toolsFile: hasTools ? toolsFile : undefined,
  };
}

/** With no call found, the prompt is sent as it is, with any messages that its own file pairs it with. */
async function proposeWithoutCall(
  given: Place,
  prompt: PromptTrace | undefined,
  { columns: known = [] }: ProposalOptions,
): Promise<Proposal> {
  const place = prompt && !prompt.found.conversation ? prompt.place : given;
  const source = (await readTextFile(place.file)).text;
  const named = await Promise.all((await expand(place, source)).map(([, part]) => foundAt(part, source)));
  if (named.every(({ schema }) => schema !== undefined))
    throw new Problem(
      "This describes a schema or a tool. Name the prompt that is sent with it, whose suite then takes this in.",
      { file: place.file },
    );
  const pair = named.length === 1 ? named[0]?.conversation?.name : undefined;
  const paired =
    pair === undefined
      ? []
      : (await findAll(place.file, source)).filter(({ conversation }) => conversation?.name === pair);
  const messages =
    paired.length > 0 ? paired.toSorted((a, b) => (a.conversation?.turn ?? 0) - (b.conversation?.turn ?? 0)) : named;
  const names = turnNames(messages.map(({ role = "user" }) => role));
  const template = prompt && fillingOf(prompt);
  const variables = [...new Set(messages.flatMap(({ slot }) => variablesIn(slot, template)))];
  const needsInput = variables.length === 0 || awaitsInput(messages);
  const needed = [...new Set([...variables, ...(needsInput ? ["input"] : [])])];
  const isInCode = prompt !== undefined && (prompt.sites.length > 0 || !/\.(?:md|txt)$/i.test(place.file));
  return {
    choices: {
      template,
      ...(paired.length > 0 && {
        messages: messages.map((each, turn): [string, Place] => [names[turn] ?? each.name, placeOf(place.file, each)]),
      }),
    },
    columns: needed.map((name) => columnFor(name, known) ?? columnNameFor(name)),
    needed,
    isSureOfInput: variables.length === 0 || messages.every(({ role }) => role === "system"),
    calls: [],
    notices: isInCode ? [NO_CALL] : [],
  };
}
