import path from "node:path";
import { exactIfStructure, isObject, type Json, type JsonObject, parsedIfStructure } from "../../base/json";
import { PROMPTY_MARKER } from "../formats/prompty";
import { roleNamed } from "../formats/sections";
import type { MessageRole } from "../found";
import type { Dialect, EngineName } from "../slot";
import { cellFor } from "./cells";
import type { Engine } from "./engines/engine";
import { type TemplateVariables, variablesOf } from "./engines/jinja/analysis/variables";
import { withLineFeeds, withoutLastNewline } from "./engines/jinja/syntax/space";
import { render, type Template } from "./template";

export function loadEngine(name: EngineName): Promise<Engine> {
  return LOAD[name]();
}

/**
 * One message of a rendered text. The first has its part's role, and each role marker in the template starts another.
 */
export interface Rendered {
  role?: MessageRole;
  content: string;
  /** This is no message, but the place of Dotprompt's `{{history}}`, where the conversation's earlier turns go. */
  isHistory?: true;
}

/**
 * Compiles a part's text to a function that fills it with a case's values. Both steps throw the template engine's
 * errors.
 */
export type Renderer = (text: string) => (values: JsonObject) => Rendered[];

const LOAD: Record<EngineName, () => Promise<Engine>> = {
  jinja: async () => (await import("./engines/jinja")).jinja,
  nunjucks: async () => (await import("./engines/nunjucks")).nunjucksEngine,
  handlebars: async () => (await import("./engines/handlebars")).handlebars,
  mustache: async () => (await import("./engines/handlebars")).mustache,
};

/**
 * `MARK` delimits a role in rendered output, and `SHIELD` keeps a line of a value from reading as a Prompty role
 * marker. Both are Unicode noncharacters, which are reserved for a program's own use. A case's value cannot forge a
 * marker with them.
 */
const [MARK, SHIELD] = ["\uFDD0", "\uFDD1"];
/** `repr` and `tojson` write the shield as an escape. */
const SHIELDS = /\uFDD1|\\ufdd1/g;
/** Takes the place of a role, between two marks. */
const HISTORY_MARKER = "history";

export async function rendererFor(file: string, template: Template, dialect: Dialect = {}): Promise<Renderer> {
  const { logic } = template;
  if (!logic) return plainRenderer(template, dialect);
  const { markers, padding: [before, after] = ["", ""], defaults, options } = dialect;
  const engine = await LOAD[logic.engine]();
  const folder = path.dirname(file);
  return (text) => {
    const fill = engine(before + text + after, { folder, mark: (role) => MARK + role + MARK, options });
    const usages = logic.engine === "jinja" ? usagesIn(text, folder) : undefined;
    const placesHistory = markers === "dotprompt" && /\{\{~?\s*history\s*~?\}\}/.test(text);
    const helpers = placesHistory && { history: MARK + HISTORY_MARKER + MARK };
    return (values) => {
      const given = logic.inputs.flatMap(({ name, column, structured }) => {
        const cell = values[column] === undefined ? defaults?.[column] : values[column];
        if (cell === undefined) return [];
        const usage = usages?.get(name);
        const value = usage ? cellFor(cell, usage) : structured ? exactIfStructure(cell) : cell;
        const thread = dialect.threads?.includes(name) && !structured;
        return [[name, thread ? turnsOf(name, value) : shielded(value, markers)] as const];
      });
      return messagesIn(fill({ ...helpers, ...Object.fromEntries(given) }), markers);
    };
  };
}

function usagesIn(text: string, folder: string): TemplateVariables["usages"] {
  const { usages, incomplete } = variablesOf(text, folder);
  if (incomplete)
    throw new Error(
      'it loads a template whose name is computed, so the variables there are unknown. Spell out its folder and its ending, as in {% include "tones/" ~ tone ~ ".j2" %}',
    );
  return usages;
}

/**
 * Plain variables need no engine, and so no trusted workspace. In a Jinja template they still print as Python prints
 * values.
 */
async function plainRenderer(template: Template, dialect: Dialect): Promise<Renderer> {
  const { engine, markers, padding: [before, after] = ["", ""], defaults, options, threads = [] } = dialect;
  const jinja = engine === "jinja" ? await import("./engines/jinja/plain") : undefined;
  const columns = template.variables.flatMap(({ column, path }) => (path ? [] : column));
  const threaded = columns.some((column) => threads.includes(column));
  return (text) => {
    const source = jinja ? withLineFeeds(options?.keepTrailingNewline ? text : withoutLastNewline(text)) : text;
    return (values) => {
      const all = { ...defaults, ...values };
      for (const column of new Set(columns)) {
        const value = all[column];
        if (value === undefined) continue;
        const shown = jinja ? jinja.printed(value, options?.autoescape) : value;
        all[column] = threads.includes(column) ? turnsOf(column, value) : threaded ? shielded(shown, markers) : shown;
      }
      const content = before + render(source, template, all) + after;
      return threaded ? messagesIn(content, markers) : [{ content }];
    };
  };
}

function messagesIn(filled: string, markers: Dialect["markers"]): Rendered[] {
  const prompty = markers === "prompty";
  const pieces = (prompty ? filled.replace(PROMPTY_MARKER, `${MARK}$1${MARK}`) : filled).split(MARK);
  let role: MessageRole | undefined;
  return pieces.flatMap((piece, at): Rendered[] => {
    if (at % 2 === 1 && piece === HISTORY_MARKER) {
      // In Dotprompt the model has the turn after the history, until a role says otherwise.
      role = "assistant";
      return [{ content: "", isHistory: true }];
    }
    if (at % 2 === 1) role = piece === "" ? undefined : roleNamed(piece);
    const content = prompty ? piece.trim().replace(SHIELDS, "") : piece;
    return at % 2 === 1 || (markers && content.trim() === "") ? [] : [{ content, role }];
  });
}

/** Renders a Prompty thread as messages with role markers. The text after the thread has its part's own role again. */
function turnsOf(name: string, value: Json): string {
  const turns = value === "" ? [] : parsedIfStructure(value);
  const refuse = (): never => {
    throw new Error(`the thread "${name}" must be a list of { role, content } with text as the content`);
  };
  const textOf = (part: Json): string => {
    const text = isObject(part) && (part.kind ?? part.type ?? "text") === "text" ? (part.value ?? part.text) : part;
    return typeof text === "string" ? text : refuse();
  };
  const marked = (Array.isArray(turns) ? turns : refuse()).map((turn) => {
    const { role = "user", content = null } = isObject(turn) ? turn : refuse();
    if (!/^(?:system|developer|user|assistant)$/.test(`${role}`)) refuse();
    return `${MARK}${role}${MARK}${shielded([content].flat().map(textOf).join("\n"), "prompty")}`;
  });
  return marked.length === 0 ? "" : marked.join("") + MARK + MARK;
}

/** Keeps a value from starting a message, as a line that reads `system:` otherwise would. */
function shielded(value: Json, markers: Dialect["markers"]): Json {
  if (Array.isArray(value)) return value.map((item) => shielded(item, markers));
  if (isObject(value))
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, shielded(item, markers)]));
  if (typeof value !== "string") return value;
  const plain = value.replaceAll(MARK, "");
  return markers === "prompty" ? plain.replace(PROMPTY_MARKER, `${SHIELD}$&`) : plain;
}
