import { asText, type Json, type JsonObject, parseJson } from "../../../base/json";
import { messageOf } from "../../../base/problem";
import { shortened } from "../../../base/text/wording";
import type { Case, Row } from "../../../cases/case";
import { transformIn } from "../../../checks/custom/transform";
import type { Program, ProgramContext } from "../../../programs/program";
import { perRun } from "../../../programs/resource-scope";
import type { Texts } from "../../../prompts/part";
import type { ProgramOutput } from "../../../providers/answer";
import { CallError } from "../../../providers/call-error";
import type { ChatRequest, Message } from "../../../providers/provider";
import type { ImportedCall } from "../imported";
import { filled } from "../values";
import type { ProviderCall } from "./call-settings";
import { earlierOf, isChained, type SentCase, valuesAfter } from "./chains";
import { ConfigCode, permissionIn } from "./code";
import type { ConfigPrompt } from "./prompts";
import { filledPrompt, messagesIn } from "./template";
import { outputOfCalls } from "./tools";

/** Sends a case as promptfoo would, and gives its checks the output that promptfoo would give its assertions. */

interface CallSource {
  prompt: ConfigPrompt;
  settings: ProviderCall;
  rows: readonly Row[];
  folder: string;
}

/** Each call of the code has a time limit of its own. This one also covers the wait for its turn. */
const LONGEST_WAIT = 3600;
const LISTS_MESSAGES = /^\s*(?:\[\s*\{\s*"(?:role|content)"|- role:)/;

export function importedCall(source: CallSource): ImportedCall {
  const { prompt, settings, rows, folder } = source;
  const runsCode =
    settings.transform !== undefined ||
    rows.some(
      ({ grading }) =>
        grading?.steps?.transform ?? grading?.scoring ?? grading?.checks.some(({ options }) => options?.transform),
    );
  const isOpaque = prompt.isOpaque === true;
  return {
    isOpaque,
    needsTrust: runsCode || isOpaque,
    programOf: (plain, original) => ({
      ...programOf(plain, original, source),
      ...(runsCode && { permissions: [permissionIn(folder)] }),
    }),
  };
}

function programOf(plain: Program, original: Texts, { prompt, settings, rows, folder }: CallSource): Program {
  const { format, tools, form, instructions } = settings;
  const codeOf = perRun((resources) => {
    const code = new ConfigCode(folder, { env: resources.env, signal: resources.signal });
    resources.atEnd(() => code.close());
    return code;
  });
  const chained = isChained(rows, prompt.text);
  const turnsOf = perRun(() => new Map<number, Promise<SentCase | undefined>>());

  const messagesFor = (texts: Texts, on: Case): Message[] => {
    const { prefix = "", suffix = "", prompt: made } = on.grading?.steps ?? {};
    const around = (text: string): string => filled(prefix, on.values, "") + text + filled(suffix, on.values, "");
    if (prompt.isOpaque) return messagesIn(around(made ?? filledPrompt(prompt.text, on.values, folder)));
    const trimmed = Object.entries({ ...original, ...texts }).map(([name, text]) => [name, text.trim()]);
    const { messages } = plain.request(prompt.isTrimmed ? Object.fromEntries(trimmed) : texts, on);
    const [only, other] = messages;
    if (other && (prefix || suffix)) throw new Error('a "prefix" or a "suffix" needs a prompt of one message');
    if (!only || other) return messages;
    // A variable may hold the whole conversation.
    return LISTS_MESSAGES.test(only.content) ? messagesIn(only.content) : [{ ...only, content: around(only.content) }];
  };

  const request = (texts: Texts, on: Case): ChatRequest => {
    const system: Message[] = instructions ? [{ role: "system", content: instructions, instructions: true }] : [];
    const values = format && !prompt.isOpaque ? { schema: format.schema, ...on.values } : on.values;
    try {
      const messages = [...system, ...messagesFor(texts, { ...on, values })];
      return { messages, ...(format && { format }), ...(tools.length > 0 && { tools }) };
    } catch (error) {
      throw new CallError("request", `The prompt cannot be filled from this case: ${messageOf(error)}.`);
    }
  };

  const transformed = async (
    transform: string,
    output: Json,
    vars: JsonObject,
    { resources }: ProgramContext,
  ): Promise<Json> => {
    const name = `The transform "${shortened(transform, 80)}"`;
    const context = { vars, prompt: { raw: prompt.text, label: prompt.names[0] ?? "" } };
    const made = await resources.guard(name, LONGEST_WAIT, () =>
      codeOf(resources).call(transformIn(transform)[1], [output, context]),
    );
    if (made === null) throw new CallError("request", `${name} returned nothing.`);
    return made;
  };

  const send = async (
    texts: Texts,
    on: Case,
    context: ProgramContext,
  ): Promise<SentCase & { answer: ProgramOutput }> => {
    const turns = turnsOf(context.resources);
    const earlier: (SentCase | undefined)[] = [];
    for (const before of chained ? earlierOf(on, rows, prompt.text) : []) {
      // The gate answers an equal request once, so the earlier case's own run costs no second call.
      const turn = turns.get(before.id) ?? send(texts, before, context).catch(unlessFailedCall);
      turns.set(before.id, turn);
      earlier.push(await turn);
    }
    const values = valuesAfter(on, earlier);
    const sent = request(texts, { ...on, values });
    const answer = await context.ask(sent);
    const parsed = format && form !== "gemini" ? parseJson(answer.text) : undefined;
    const reply = answer.calls?.length ? outputOfCalls(answer, form) : (parsed ?? answer.text);
    let output = reply;
    for (const transform of [settings.transform, on.grading?.steps?.transform])
      if (transform) output = await transformed(transform, output, values, context);
    return { on, messages: sent.messages, reply, output, answer: { ...answer, text: asText(output), value: output } };
  };

  return { ...plain, request, run: async (texts, on, context) => (await send(texts, on, context)).answer };
}

/** An earlier case that fails reports that itself. */
function unlessFailedCall(error: unknown): undefined {
  if (error instanceof CallError) return undefined;
  throw error;
}
