import { literally } from "../prompts/literals/escapes";
import { distance } from "../prompts/schemas/source-code/project-view";
import type { Project } from "./project";
import { boundBy, type Statement } from "./syntax/tree";
import type { Entry } from "./tracer";

/** The functions, methods and variables at the top of a file, which the tracer starts from. */

/** The entry that an offset stands in. `undefined` within an import. */
export function entryAt(project: Project, file: string, offset: number): Entry | undefined {
  const at = (statements: readonly Statement[]): Statement | undefined =>
    statements.find(({ start, end }) => start <= offset && offset < end);
  const top = at(project.statementsOf(file));
  const { name, value } = (top && boundBy(top)) ?? {};
  if (!top || value?.kind === "import") return undefined;
  const inner = value?.kind === "class" ? at(value.body) : undefined;
  const member = inner && boundBy(inner)?.name;
  const { start, end } = member === undefined ? top : (inner ?? top);
  return { file, name: member === undefined ? name : `${name}.${member}`, start, end };
}

/** The entry that `FILE#NAME` means. With no name, it is the whole file. */
export function entryNamed(project: Project, file: string, name: string | undefined): Entry | undefined {
  if (name === undefined) return { file, start: 0, end: Number.POSITIVE_INFINITY };
  return entriesOf(project, file).findLast((entry) => entry.name === name);
}

export function entriesOf(project: Project, file: string): Entry[] {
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

/** A word that code which uses the prompt must hold. */
export interface Clue {
  word: string;
  /** The file whose top-level name it is. Another file must import it, or that file. */
  home?: string;
}

const MOST_FILES = 60;

export function filesWith(project: Project, clues: readonly Clue[], near: string): string[] {
  const stemOf = (file: string): string => /([^\\/.]+)(?:[\\/](?:index|__init__))?\.\w+$/.exec(file)?.[1] ?? "";
  const mayUse = (file: string, { word, home }: Clue): boolean => {
    const source = project.read(file) ?? "";
    if (!patternOf(word).test(source)) return false;
    return (
      !home ||
      file === home ||
      word.length > 12 ||
      source.includes(stemOf(home)) ||
      new RegExp(`import[^;=]*?\\b${word}\\b`).test(source)
    );
  };
  return project
    .mentioning(clues.map(({ word }) => word))
    .filter((file) => clues.some((clue) => mayUse(file, clue)))
    .sort(
      (a, b) =>
        Number(isAside(project, a)) - Number(isAside(project, b)) ||
        distance(near, a) - distance(near, b) ||
        Number(b === near) - Number(a === near),
    )
    .slice(0, MOST_FILES);
}

/** Code beside the application, whose call is less likely the one that ships. */
export function isAside({ root }: Project, file: string): boolean {
  return /[\\/](?:examples?|evals?|evaluation|benchmarks?|docs?|scripts|legacy|cookbooks?)[\\/]/.test(
    file.slice(root.length),
  );
}

function patternOf(word: string): RegExp {
  return new RegExp(`(?<![\\w$])${literally(word)}(?![\\w$])`, "g");
}

/** The entries of a file that hold one of some words, or a name under which the file imports one. */
export function entriesWith(project: Project, file: string, clues: readonly Clue[]): Entry[] {
  const source = project.read(file) ?? "";
  return [...clues, ...aliasesIn(project, file, clues)]
    .map(({ word }) => word)
    .flatMap((word) => [...source.matchAll(patternOf(word))].map(({ index }) => index))
    .sort((a, b) => a - b)
    .flatMap((offset) => entryAt(project, file, offset) ?? []);
}

/** The other names under which a file imports some words, and may export them again. */
export function aliasesIn(project: Project, file: string, clues: readonly Clue[]): Clue[] {
  return project.statementsOf(file).flatMap((statement) => {
    const { name, value } = boundBy(statement) ?? {};
    if (name === undefined || value?.kind !== "import") return [];
    const from = value.from.replace(/\?raw$|\.[cm]?[jt]s$/, "");
    const isAlias = clues.some(({ word }) => word !== name && (value.name === word || from.endsWith(`/${word}`)));
    return isAlias ? { word: name, home: file } : [];
  });
}
