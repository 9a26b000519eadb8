import path from "node:path";
import { getStaticTOMLValue, parseTOML } from "toml-eslint-parser";
import { parse as parseYaml } from "yaml";
import { isObject } from "../../../base/json";
import { proseSlot } from "../../../prompts/formats/body";
import { literally } from "../../../prompts/literals/escapes";
import { wholeSlot } from "../../../prompts/literals/slots";
import { distance } from "../../../prompts/source-code/project-view";
import { DATA_FILE, isTraceable } from "../../project";
import {
  constant,
  list,
  mapping,
  nameOf,
  pathOf,
  type SourceText,
  type SymbolicValue,
  type Unknown,
  unknown,
} from "../../values";
import { branchesOf, containsProse } from "../../values/contents";
import { byDefault, staticText } from "../../values/static";
import { containsPrompt } from "../guards";
import type { CallPosition, Tracer } from "../tracer";

/** The prompt files and the settings that an application reads. */

const ANY = "\0";
const MOST_PATHS = 40;

export function textIn({ project }: Tracer, file: string): SourceText | undefined {
  const source = project.files.includes(file) ? project.read(file) : undefined;
  if (source === undefined) return undefined;
  return { kind: "sourceText", file, slot: proseSlot(file, source, { start: 0, end: source.length }), holes: [] };
}

/** The text of the file at a path that the code puts together. */
export function textAt(tracer: Tracer, spelled: SymbolicValue, at: CallPosition): SourceText | undefined {
  const file = fileAt(tracer, spelled, at);
  return file === undefined ? undefined : textIn(tracer, file);
}

/** A JSON, YAML or TOML file, with each of its strings as a source text. */
export function dataIn(tracer: Tracer, file: string): SymbolicValue | undefined {
  const { project, documents } = tracer;
  const read = project.files.includes(file) ? project.readerOf(file) : undefined;
  const source = read && project.read(file);
  if (!read || source === undefined || documents.has(file)) return documents.get(file);
  try {
    const strings = new Map(read(source).expressions.map((each) => [JSON.stringify(each.keys), each]));
    const convert = (data: unknown, keys: (string | number)[]): SymbolicValue => {
      if (Array.isArray(data)) return list(data.map((item, at) => convert(item, [...keys, at])));
      if (isObject(data))
        return mapping(Object.entries(data).map(([key, item]) => [key, convert(item, [...keys, key])]));
      const written = strings.get(JSON.stringify(keys));
      if (written) return { kind: "sourceText", file, slot: wholeSlot({ file, source, read }, written), holes: [] };
      return constant(typeof data === "string" || typeof data === "number" || typeof data === "boolean" ? data : null);
    };
    const data: unknown = /\.toml$/i.test(file)
      ? getStaticTOMLValue(parseTOML(source))
      : parseYaml(source, { merge: true, logLevel: "error" });
    documents.set(file, convert(data, []));
  } catch {
    // The application could not parse the file either, so its values stay unknown.
    documents.set(file, unknown(path.basename(file)));
  }
  return documents.get(file);
}

/** The project's file at a path that the code puts together. Only the path's end need be known. */
export function fileAt(tracer: Tracer, spelled: SymbolicValue, at: CallPosition): string | undefined {
  const { project, prompt } = tracer;
  const matches = spellingsOf(spelled).flatMap((spelling) => {
    const steps = spelling.split(/[\\/]+/).filter((step) => !/^\.*$/.test(step));
    const name = steps.at(-1) ?? "";
    const pattern = new RegExp(`^${name.split(ANY).map(literally).join(".*")}$`);
    // A name with an unknown part could match many files, so it is matched only against the prompt's file.
    const files = name.includes(ANY) ? (name === ANY ? [] : [prompt.file]) : project.files;
    const shared = (file: string): number =>
      file
        .split(path.sep)
        .toReversed()
        .findIndex((step, back) => step !== steps.at(-1 - back));
    return files
      .filter((file) => !isTraceable(file) && pattern.test(path.basename(file)))
      .sort((a, b) => shared(b) - shared(a) || distance(at.file, a) - distance(at.file, b))
      .slice(0, 1);
  });
  if (!matches.includes(prompt.file)) return matches[0];
  if (new Set(matches).size > 1)
    tracer.observed.notices.add(
      `The code chooses among several files at run time. This is the request with ${path.basename(prompt.file)}.`,
    );
  return prompt.file;
}

/** Every text that a path may evaluate to, with `ANY` for each unknown part. */
function spellingsOf(value: SymbolicValue, depth = 0): string[] {
  const inner = (each: SymbolicValue): string[] => spellingsOf(each, depth + 1);
  const joined = (items: readonly SymbolicValue[], separator: string): string[] =>
    items.reduce(
      (heads, item, at) =>
        heads
          .flatMap((head) => inner(item).map((tail) => head + (at > 0 ? separator : "") + tail))
          .slice(0, MOST_PATHS),
      [""],
    );
  if (depth > 8 || containsProse(value)) return [ANY];
  switch (value.kind) {
    case "choice":
      return branchesOf(value).flatMap(inner).slice(0, MOST_PATHS);
    case "join":
      return joined(value.items, "");
    case "sourceText":
      return value.holes.reduce(
        (texts, hole, at) =>
          texts
            .flatMap((text) =>
              inner(hole).map((each) => text.replace(value.slot.interpolations[at]?.token ?? "", () => each)),
            )
            .slice(0, MOST_PATHS),
        [value.slot.text],
      );
    case "operation":
      return /^(?:\/|\+|str)$/.test(value.operator) ? joined(value.operands, value.operator === "/" ? "/" : "") : [ANY];
    case "unknown": {
      if (value.defaultValue) return [...inner(value.defaultValue), ANY];
      const [name, { of, args }] = [nameOf(value), value];
      if (!of || !args) return [ANY];
      const receiver = of.of && (of.of.args || !of.of.library) && name !== "join" ? [of.of] : [];
      if (/^(?:open|URL)$/.test(name)) return joined(receiver.length > 0 ? receiver : args.items.slice(0, 1), "/");
      return /^(?:\w*Path|join|joinpath|resolve|abspath|absolute|normpath|with_name|fileURLToPath)$/.test(name)
        ? joined([...receiver, ...args.items], "/")
        : [ANY];
    }
    default:
      return [staticText(value, byDefault) ?? ANY];
  }
}

/**
 * A key of a settings object, such as `settings.review_prompt`, where the prompt is in a data file. Such objects are
 * filled from files in ways that cannot be followed, so the key is looked for in the prompt's file and those beside it.
 */
export function settingOf(tracer: Tracer, owner: Unknown, key: string): SymbolicValue | undefined {
  const { file } = tracer.prompt;
  if (!DATA_FILE.test(file)) return undefined;
  const entryIn = (each: string): SymbolicValue | undefined => {
    const document = tracer.project.read(each)?.includes(key) ? dataIn(tracer, each) : undefined;
    return document?.kind === "mapping" ? document.entries.get(key) : undefined;
  };
  const isSettings = /setting|conf|cfg|prompt|template/i.test(pathOf(owner));
  const own = entryIn(file);
  if (own && (isSettings || (own.kind === "mapping" && containsPrompt(tracer, own)))) return asSetting(own, key);
  if (!isSettings) return undefined;
  const beside = tracer.project.files.filter(
    (each) => path.dirname(each) === path.dirname(file) && DATA_FILE.test(each),
  );
  const other = beside.map(entryIn).find((entry) => entry?.kind === "mapping");
  return other && asSetting(other, key);
}

/** A deployment may override any setting, so a file only gives its default. */
function asSetting(value: SymbolicValue, label: string): SymbolicValue {
  if (value.kind === "mapping")
    return mapping([...value.entries].map(([key, inner]) => [key, asSetting(inner, `${label}.${key}`)]));
  return value.kind === "sourceText" && value.slot.text.includes(" ") ? value : unknown(label, { defaultValue: value });
}
