import { type Dirent, existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import ignore, { type Ignore } from "ignore";

/** Other people's code and tools' own stores, which projects often forget to ignore. */
const NEVER = /^(?:\.git|\.burnish|node_modules|\.venv|site-packages|__pycache__|\.tox|\.next)$/;

interface Rules {
  folder: string;
  ignored: Ignore;
}

/** The nearest folder, from this one up, that is the root of a git repository. */
export function repositoryOf(folder: string): string | undefined {
  return foldersAbove(folder).find((each) => existsSync(path.join(each, ".git")));
}

/** A folder and all its ancestors, nearest first. */
export function foldersAbove(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...foldersAbove(parent)];
}

/** A folder and those above it, up to its repository's root. Outside a repository, the folder alone. */
export function foldersUpToRepository(folder: string): string[] {
  const above = foldersAbove(folder);
  return above.slice(0, above.indexOf(repositoryOf(folder) ?? folder) + 1);
}

/** The files under a folder that no `.gitignore` leaves out, in the order of their paths. Links are not followed. */
export function* projectFiles(folder: string, wanted: (name: string) => boolean): Generator<string> {
  yield* walk(folder, rulesAbove(folder), wanted);
}

/** The `.gitignore` files are read here, since running git would run what an untrusted repository configures. */
function rulesAbove(folder: string): Rules[] {
  const outer = foldersUpToRepository(folder).slice(1).toReversed();
  const rules = outer.flatMap(rulesIn);
  // A user who names an ignored folder wants it searched.
  return isIgnored(folder + path.sep, rules) ? [] : rules;
}

function* walk(folder: string, outer: readonly Rules[], wanted: (name: string) => boolean): Generator<string> {
  const entries = entriesOf(folder);
  const has = (name: string): boolean => entries.some((entry) => entry.name === name);
  if (has("pyvenv.cfg")) return;
  const rules = has(".gitignore") ? [...outer, ...rulesIn(folder)] : outer;
  for (const entry of entries) {
    const full = path.join(folder, entry.name);
    if (entry.isDirectory()) {
      if (!NEVER.test(entry.name) && !isIgnored(full + path.sep, rules)) yield* walk(full, rules, wanted);
    } else if (entry.isFile() && wanted(entry.name) && !isIgnored(full, rules)) yield full;
  }
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch {
    return [];
  }
}

function rulesIn(folder: string): Rules[] {
  try {
    const patterns = readFileSync(path.join(folder, ".gitignore"), "utf8");
    return [{ folder, ignored: ignore({ allowRelativePaths: true, ignorecase: false }).add(patterns) }];
  } catch {
    return [];
  }
}

/** The innermost `.gitignore` with a rule for the path decides. A folder's path must end in a separator. */
function isIgnored(full: string, rules: readonly Rules[]): boolean {
  for (const { folder, ignored } of rules.toReversed()) {
    const inside = full.slice(folder.length).replaceAll(path.sep, "/").replace(/^\//, "");
    const result = ignored.test(inside);
    if (result.ignored || result.unignored) return result.ignored;
  }
  return false;
}

/** Returns a test of whether `projectFiles(root)` would skip a file. The test reads each `.gitignore` once. */
export function leftOutOf(root: string): (file: string) => boolean {
  /** The rules that apply inside each folder, or `undefined` for a folder that is skipped. */
  const known = new Map<string, readonly Rules[] | undefined>([[root, [...rulesAbove(root), ...rulesIn(root)]]]);
  const rulesFor = (folder: string): readonly Rules[] | undefined => {
    if (known.has(folder) || folder === path.dirname(folder)) return known.get(folder);
    const outer = rulesFor(path.dirname(folder));
    const walked =
      outer &&
      !NEVER.test(path.basename(folder)) &&
      !isIgnored(folder + path.sep, outer) &&
      !existsSync(path.join(folder, "pyvenv.cfg"));
    known.set(folder, walked ? [...outer, ...rulesIn(folder)] : undefined);
    return known.get(folder);
  };
  return (file) => {
    const rules = rulesFor(path.dirname(file));
    return !rules || isIgnored(file, rules);
  };
}
