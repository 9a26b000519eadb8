import path from "node:path";
import { isObject, type Json, type JsonObject, parseJson } from "../base/json";
import type { Engine } from "./engines/engine";
import { PROMPTY_MARKER } from "./formats/prompty";
import { roleNamed } from "./formats/sections";
import type { MessageRole } from "./found";
import type { Dialect, EngineName } from "./slot";
import { render, type Template } from "./template";

/** A stretch of a rendered text. The first has its part's role, and a role marker in the template starts another. */
export interface Rendered {
  role?: MessageRole;
  content: string;
}

/** Compiles a text for a part's place. Both steps throw what a template engine finds wrong. */
export type Renderer = (text: string) => (values: JsonObject) => Rendered[];

const LOAD: Record<EngineName, () => Promise<Engine>> = {
  jinja: async () => (await import("./engines/jinja")).jinja,
  handlebars: async () => (await import("./engines/handlebars")).handlebars,
  mustache: async () => (await import("./engines/handlebars")).mustache,
};

/** Noncharacters, which Unicode sets aside for a program's own use. A case's value cannot forge a marker with them. */
const [MARK, SHIELD] = ["\uFDD0", "\uFDD1"];

export async function rendererFor(
  file: string,
  template: Template,
  { markers, padding = ["", ""], defaults }: Dialect = {},
): Promise<Renderer> {
  const { logic } = template;
  const [before, after] = padding;
  if (!logic)
    return (text) => (values) => [
      { content: before + render(text, template, defaults ? { ...defaults, ...values } : values) + after },
    ];

  const engine = await LOAD[logic.engine]();
  return (text) => {
    const fill = engine(before + text + after, { folder: path.dirname(file), mark: (role) => MARK + role + MARK });
    return (values) => {
      const given = logic.inputs.flatMap(({ name, column, structured }) => {
        const value = values[column] ?? defaults?.[column];
        return value === undefined ? [] : [[name, shielded(structured ? structure(value) : value, markers)] as const];
      });
      const filled = fill(Object.fromEntries(given));
      const pieces = (markers === "prompty" ? filled.replace(PROMPTY_MARKER, `${MARK}$1${MARK}`) : filled).split(MARK);
      return pieces.flatMap((piece, at) => {
        const content = (markers === "prompty" ? piece.trim() : piece).replaceAll(SHIELD, "");
        return at % 2 === 1 || (markers && content.trim() === "")
          ? []
          : [{ content, role: at === 0 ? undefined : roleNamed(pieces[at - 1] ?? "") }];
      });
    };
  };
}

function structure(value: Json): Json {
  return typeof value === "string" && /^\s*[[{]/.test(value) ? (parseJson(value) ?? value) : value;
}

/** A value whose line reads `system:` is still only a value. */
function shielded(value: Json, markers: Dialect["markers"]): Json {
  if (Array.isArray(value)) return value.map((item) => shielded(item, markers));
  if (isObject(value))
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, shielded(item, markers)]));
  if (typeof value !== "string") return value;
  const plain = value.replaceAll(MARK, "");
  return markers === "prompty" ? plain.replace(PROMPTY_MARKER, `${SHIELD}$&`) : plain;
}
