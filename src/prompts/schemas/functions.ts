import type { Node } from "@vscode/tree-sitter-wasm";
import type { JsonObject } from "../../base/json";
import { Problem } from "../../base/problem";
import type { Found } from "../found";
import { partsOf } from "../literals/language";
import { type CodeString, visitStrings } from "../literals/syntaxes";
import type { Slot } from "../slot";
import { isPython } from "../source-code/languages";

/** Plain functions as tools: a Python function with a docstring, or an exported one with a JSDoc comment. */

/** The suffix of the name of a plain function's description. */
export const DOC = ".doc";

export interface PlainFunction {
  name: string;
  doc: Found;
  parameters: JsonObject;
  /** The parameters' names in order, if the function takes them by position and not as one object. */
  order?: string[];
}

interface Parameter {
  name: string;
  type: string | undefined;
  optional: boolean;
  description?: string;
}

const TYPES: [RegExp, string][] = [
  [/^(?:list|Array|tuple)\b|\[\]$/i, "array"],
  [/^(?:dict|Record|object)\b|^\{/i, "object"],
  [/^str/i, "string"],
  [/^int/, "integer"],
  [/^(?:float|number)/, "number"],
  [/^bool/, "boolean"],
];

export async function functionsIn(file: string, source: string): Promise<PlainFunction[]> {
  const found = await visitStrings(file, source, (strings, root) =>
    partsOf(root).flatMap((node) => (isPython(file) ? inPython(node, strings) : inScript(node, file, source)) ?? []),
  );
  return found ?? [];
}

function plain(name: string, slot: Slot, parameters: readonly Parameter[], positional: boolean): PlainFunction {
  const properties = parameters.map(({ name: own, type = "", description }): [string, JsonObject] => {
    const bare = type.replace(/^Optional\[(.*)\]$|\s*\|\s*(?:None|null|undefined)$/, "$1");
    const choices = /^(?:Literal\[|["'])/.test(bare)
      ? [...bare.matchAll(/["']([^"']*)["']/g)].map(([, each = ""]) => each)
      : [];
    const kind = choices.length > 0 ? "string" : TYPES.find(([pattern]) => pattern.test(bare))?.[1];
    const items = kind === "array" && { items: {} };
    return [
      own,
      {
        ...(kind && { type: kind }),
        ...items,
        ...(choices.length > 0 && { enum: choices }),
        ...(description && { description }),
      },
    ];
  });
  const required = parameters.flatMap((each) => (each.optional ? [] : each.name));
  return {
    name,
    doc: { name: name + DOC, slot, kind: "description", schema: name },
    parameters: { type: "object", properties: Object.fromEntries(properties), required },
    order: positional ? parameters.map((each) => each.name) : undefined,
  };
}

function inPython(node: Node, strings: readonly CodeString[]): PlainFunction | undefined {
  const name = node.childForFieldName("name")?.text ?? "_";
  const [first] = partsOf(node.childForFieldName("body"));
  const slot = strings.find((each) => each.node.startIndex === first?.startIndex)?.slot;
  if (node.type !== "function_definition" || name.startsWith("_") || !slot) return undefined;
  const parameters = partsOf(node.childForFieldName("parameters")).flatMap((each) => {
    const own = /^\w+/.exec(each.text)?.[0];
    return own
      ? { name: own, type: each.childForFieldName("type")?.text, optional: each.type.includes("default") }
      : [];
  });
  return plain(name, slot, parameters, false);
}

function inScript(node: Node, file: string, source: string): PlainFunction | undefined {
  const comment = node.previousNamedSibling;
  const declared = node.type === "export_statement" ? node.childForFieldName("declaration") : null;
  const holder = declared?.type === "lexical_declaration" ? partsOf(declared)[0] : declared;
  const list = (holder?.childForFieldName("value") ?? holder)?.childForFieldName("parameters");
  const name = holder?.childForFieldName("name")?.text;
  const slot = comment?.text.startsWith("/**") && commentSlot(file, source, comment.startIndex, comment.endIndex);
  if (!name || !list || !slot) return undefined;

  const written = partsOf(list);
  const pattern = written[0]?.childForFieldName("pattern") ?? written[0]?.childForFieldName("left") ?? written[0];
  const named = pattern?.type === "object_pattern";
  const typed = named ? partsOf(partsOf(written[0]?.childForFieldName("type"))[0]) : written;
  const tags = [
    ...(comment?.text ?? "").matchAll(/@param +(?:\{([^}]*)\} +)?(\[?)(?:\w+\.)?(\w+)\S* *-? *(.*?) *(?:\*\/)?\r?$/gm),
  ];
  const parameters = (named ? partsOf(pattern) : written).flatMap((each) => {
    const own = /^\w+/.exec(each.text)?.[0];
    const declaration = typed.find(({ text }) => /^\w+/.exec(text)?.[0] === own);
    const [, tagged, bracket, , description] = tags.find((tag) => tag[3] === own) ?? [];
    const type = partsOf(declaration?.childForFieldName("type"))[0]?.text ?? tagged;
    const optional = Boolean(bracket) || /=(?!>)/.test(each.text) || /^\w+\?/.test(declaration?.text ?? "");
    return own ? { name: own, type, optional, description } : [];
  });
  return plain(name, slot, parameters, !named);
}

/** A JSDoc comment's words, up to its first tag. */
function commentSlot(file: string, source: string, from: number, to: number): Slot | undefined {
  const [, opening = "", words = ""] =
    /^(\/\*\*[\s*]*)([\s\S]*?)[\s*]*(?:(?<=[\s*])@\w|\*\/$)/.exec(source.slice(from, to)) ?? [];
  if (words === "") return undefined;
  const start = from + opening.length;
  const text = words.replace(/\r?\n[ \t]*\*? ?/g, "\n");
  return {
    ...{ start, end: start + words.length, text, interpolations: [], template: "unknown" },
    spell(next) {
      if (next === text) return words;
      if (/\*\/|(?:^|[\s*])@\w|^[\s*/]|[\s*]$/.test(next))
        throw new Problem(
          'A comment cannot hold "*/" or a word that starts with "@", or start or end with "*". Say it another way.',
          { file },
        );
      const lineEnd = /\r?\n/.exec(source)?.[0] ?? "\n";
      return next.replace(/\n(.?)/g, (_, first: string) => `${lineEnd} *${first && ` ${first}`}`);
    },
  };
}
