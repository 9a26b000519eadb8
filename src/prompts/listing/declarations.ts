import { endOfExpression, valuesIn } from "./code-text";

export interface ImportSource {
  /** The name in the module that declares it. */
  name: string;
  module: string;
}

const ASSIGNMENT =
  /^[ \t]*(?:export )?(?:const |let |var |type )?(?:self\.|this\.)?([\w$]+)(?:[ \t]*:[^=\n]{1,200})?[ \t]*=(?![=>]| ?(?:async|function|await)\b)\s*/gm;
const FUNCTION = /\b(?:def|function) ([\w$]+(?:[sS]chema|[tT]ools))\b/g;
const CLASS_LINE = /^([ \t]*)(?:class (\w+)([^:]*):|(?:async )?def |\w+[ \t]*:([^=\n]*))/gm;
const PYTHON_IMPORT = /^[ \t]*from (\S+) import (\([^)]*\)|.*)/gm;
const SCRIPT_IMPORT = /\b(?:import|export|const) ([\w$\s,]*\{[^{}]*\}|[\w$]+)\s*(?:from|= require\()\s*["']([^"'\n]+)/g;

/** The classes and variables of a file, each with the names that it is made of. `code` has its texts blanked. */
export function declarationsIn(code: string, python: boolean): Map<string, string[]> {
  const declared = new Map<string, string[]>();
  const add = (name: string, parts: readonly string[]): void => {
    const known = declared.get(name) ?? [];
    for (const part of parts) known.push(part);
    declared.set(name, known);
  };
  for (const { 0: head, 1: name = "", index } of code.matchAll(ASSIGNMENT)) {
    const start = index + head.length;
    add(name, valuesIn(code.slice(start, endOfExpression(code, start))));
  }
  for (const [, name = ""] of code.matchAll(FUNCTION)) add(name, []);
  if (python) for (const [name, parts] of classParts(code)) add(name, parts);
  return declared;
}

/** A class is made of its bases and its fields' types. */
function* classParts(code: string): Generator<[string, string[]]> {
  const open: { name: string; indent: number; body?: number }[] = [];
  for (const { 0: line, 1: indent = "", 2: name, 3: bases = "", 4: type, index } of code.matchAll(CLASS_LINE)) {
    while ((open.at(-1)?.indent ?? -1) >= indent.length) open.pop();
    const owner = open.at(-1);
    if (owner) owner.body ??= indent.length;
    if (name !== undefined) {
      open.push({ name, indent: indent.length });
      yield [name, valuesIn(bases)];
    } else if (type !== undefined && owner?.body === indent.length) {
      const start = index + line.length - type.length;
      yield [owner.name, valuesIn(code.slice(start, endOfExpression(code, start)).replace(/ = [\s\S]*/, ""))];
    }
  }
}

/** What a file imports, by local name. */
export function importsIn(source: string, python: boolean): Map<string, ImportSource> {
  const imports = new Map<string, ImportSource>();
  for (const [, first = "", second = ""] of source.matchAll(python ? PYTHON_IMPORT : SCRIPT_IMPORT)) {
    const [module, names] = python ? [first, second] : [second, first];
    for (const [, name = "", alias = name] of names.matchAll(/([\w$]+)(?: as ([\w$]+))?/g))
      imports.set(alias, { name, module });
  }
  return imports;
}
