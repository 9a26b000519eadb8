import { literally } from "../../prompts/literals/escapes";
import { distance } from "../../prompts/source-code/project-view";
import type { SourceProject } from "../project";
import { boundBy, type SourceStatement } from "../syntax/tree";
import type { EntryPoint } from "../tracer";

/** Finds the tracer's entry points: the top-level functions, methods and variables that may use a prompt. */

/** The entry point that contains an offset. `undefined` within an import. */
export function entryPointAt(project: SourceProject, file: string, offset: number): EntryPoint | undefined {
  const at = (statements: readonly SourceStatement[]): SourceStatement | undefined =>
    statements.find(({ start, end }) => start <= offset && offset < end);
  const top = at(project.statementsOf(file));
  const { name, value } = (top && boundBy(top)) ?? {};
  if (!top || value?.kind === "import") return undefined;
  const inner = value?.kind === "class" ? at(value.body) : undefined;
  const member = inner && boundBy(inner)?.name;
  const { start, end } = member === undefined ? top : (inner ?? top);
  return { file, name: member === undefined ? name : `${name}.${member}`, start, end };
}

/** The entry point that `FILE#NAME` refers to. With no name, that is the whole file. */
export function entryPointNamed(
  project: SourceProject,
  file: string,
  name: string | undefined,
): EntryPoint | undefined {
  if (name === undefined) return { file, start: 0, end: Number.POSITIVE_INFINITY };
  return entryPointsOf(project, file).findLast((entry) => entry.name === name);
}

export function entryPointsOf(project: SourceProject, file: string): EntryPoint[] {
  return project.statementsOf(file).flatMap((top) => {
    const { name, value } = boundBy(top) ?? {};
    if (name === undefined || value?.kind === "import") return [];
    const members =
      value?.kind === "class"
        ? value.body.flatMap((each) =>
            [boundBy(each)].flatMap((own) => (own ? { ...each, name: `${name}.${own.name}` } : [])),
          )
        : [];
    return [{ ...top, name }, ...members].map(({ name: own, start, end }) => ({ file, name: own, start, end }));
  });
}

/** A word that must occur in any code that uses the prompt. */
export interface SearchWord {
  word: string;
  /** Set if the word is a top-level name of this file. Any other file must then import the word, or this file. */
  definedIn?: string;
}

const MOST_FILES = 60;

export function filesWith(project: SourceProject, searchWords: readonly SearchWord[], near: string): string[] {
  const stemOf = (file: string): string => /([^\\/.]+)(?:[\\/](?:index|__init__))?\.\w+$/.exec(file)?.[1] ?? "";
  const mayUse = (file: string, { word, definedIn }: SearchWord): boolean => {
    const source = project.read(file) ?? "";
    if (!patternOf(word).test(source)) return false;
    return (
      !definedIn ||
      file === definedIn ||
      word.length > 12 ||
      source.includes(stemOf(definedIn)) ||
      new RegExp(`import[^;=]*?\\b${word}\\b`).test(source)
    );
  };
  return project
    .mentioning(searchWords.map(({ word }) => word))
    .filter((file) => searchWords.some((searchWord) => mayUse(file, searchWord)))
    .sort(
      (a, b) =>
        Number(isAuxiliary(project, a)) - Number(isAuxiliary(project, b)) ||
        distance(near, a) - distance(near, b) ||
        Number(b === near) - Number(a === near),
    )
    .slice(0, MOST_FILES);
}

/** Whether a file is an example, a script or the like, whose call is less likely to be the application's. */
export function isAuxiliary({ root }: SourceProject, file: string): boolean {
  return /[\\/](?:examples?|evals?|evaluation|benchmarks?|docs?|scripts|legacy|cookbooks?)[\\/]/.test(
    file.slice(root.length),
  );
}

function patternOf(word: string): RegExp {
  return new RegExp(`(?<![\\w$])${literally(word)}(?![\\w$])`, "g");
}

/** The entry points of a file that contain a search word, or an alias under which the file imports that word. */
export function entryPointsWith(
  project: SourceProject,
  file: string,
  searchWords: readonly SearchWord[],
): EntryPoint[] {
  const source = project.read(file) ?? "";
  return [...searchWords, ...aliasesIn(project, file, searchWords)]
    .map(({ word }) => word)
    .flatMap((word) => [...source.matchAll(patternOf(word))].map(({ index }) => index))
    .sort((a, b) => a - b)
    .flatMap((offset) => entryPointAt(project, file, offset) ?? []);
}

/** The aliases under which a file imports the search words, and under which it may export them again. */
export function aliasesIn(project: SourceProject, file: string, searchWords: readonly SearchWord[]): SearchWord[] {
  return project.statementsOf(file).flatMap((statement) => {
    const { name, value } = boundBy(statement) ?? {};
    if (name === undefined || value?.kind !== "import") return [];
    const from = value.from.replace(/\?raw$|\.[cm]?[jt]s$/, "");
    const isAlias = searchWords.some(({ word }) => word !== name && (value.name === word || from.endsWith(`/${word}`)));
    return isAlias ? { word: name, definedIn: file } : [];
  });
}
