import { constants, existsSync } from "node:fs";
import { cp, lstat, mkdir, mkdtemp, readdir, realpath, rm, stat, symlink, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import pLimit, { type LimitFunction } from "p-limit";
import { isWithin } from "../../base/files/paths";
import { encodeText, readTextFile } from "../../base/files/text-file";
import { messageOf } from "../../base/problem";
import { runProgram } from "../../base/processes/run-program";
import { bytes } from "../../base/text/wording";
import type { Part, Texts } from "../../prompts/part";
import { editedText, planEdits } from "../../prompts/write-back/edits";
import { RunInterrupted } from "../../runs/interruption";

/** Installed packages are linked, since they are large and only read. */
const LINKED = /^(?:node_modules|\.?venv|vendor)$/;
const LEFT_OUT = /^(?:\.git|\.burnish|__pycache__)$/;
const MOST_BYTES = 500e6;

export interface ScratchProject {
  root: string;
  parts: readonly Part[];
  /** Folders that git ignores and the program needs. */
  include: readonly string[];
  /** Texts that stand in for the parts' files. A part may use names that only its own version of the file has. */
  unsaved?: ReadonlyMap<string, string>;
}

/** A link in every copy. `at` is relative to the copy, and a relative `to` is relative to the link's folder. */
interface ScratchLink {
  at: string;
  to: string;
  isFolder: boolean;
}

interface ProjectSnapshot {
  /** Holds the folder `first`, and the copies of it. */
  home: string;
  links: ScratchLink[];
}

/** Copies of a project with a candidate written in. A copy serves one case at a time. */
export class ScratchCopies {
  private readonly idle: string[] = [];
  private readonly limit: LimitFunction;
  private snapshot: Promise<ProjectSnapshot> | undefined;

  constructor(
    private readonly project: ScratchProject,
    copies: number,
  ) {
    this.limit = pLimit(copies);
  }

  /** `work` gets the copy's root. */
  withCandidate<T>(texts: Texts, work: (root: string) => Promise<T>): Promise<T> {
    return this.limit(async () => {
      const copy = await this.prepared(texts).catch((error: unknown) => {
        throw new RunInterrupted(
          "errors",
          `Cannot copy ${this.project.root} for the program: ${messageOf(error)}.`,
          "Fix that",
        );
      });
      return work(copy).finally(() => this.idle.push(copy));
    });
  }

  async remove(): Promise<void> {
    if (this.snapshot) await rm((await this.snapshot).home, { recursive: true, force: true, maxRetries: 3 });
  }

  private async prepared(texts: Texts): Promise<string> {
    const { root, parts, unsaved } = this.project;
    // Every copy is made from one snapshot, so that the user's edits during the run affect no copy.
    this.snapshot ??= snapshotOf(this.project);
    const { home, links } = await this.snapshot;
    const first = path.join(home, "first");
    let copy = this.idle.pop();
    if (!copy) {
      copy = await mkdtemp(path.join(home, "copy-"));
      // `cp` would turn a junction into a symbolic link.
      const linked = new Set(links.map(({ at }) => path.toNamespacedPath(path.join(first, at))));
      const filter = (source: string): boolean => !linked.has(path.toNamespacedPath(source));
      await cp(first, copy, { recursive: true, filter, mode: constants.COPYFILE_FICLONE });
      await addLinks(copy, links);
    }
    const pristine = async (file: string): ReturnType<typeof readTextFile> => {
      const saved = await readTextFile(path.join(first, path.relative(root, file)));
      return { ...saved, text: unsaved?.get(file) ?? saved.text };
    };
    const changes = parts.map(({ name, place, text }) => ({ place, text: texts[name] ?? text, replaces: [] }));
    for (const edit of await planEdits(changes, async (file) => (await pristine(file)).text, { overwrite: true })) {
      const target = path.join(copy, path.relative(root, edit.file));
      // A write through a link could land in the user's own tree.
      if (!isWithin(copy, await realpath(path.dirname(target)))) throw new Error(`${edit.file} is in a linked folder`);
      const { mode } = await lstat(target);
      await rm(target);
      await writeFile(target, encodeText({ ...(await pristine(edit.file)), text: editedText(edit) }) ?? "", { mode });
    }
    return copy;
  }
}

async function snapshotOf({ root, parts, include }: ScratchProject): Promise<ProjectSnapshot> {
  const home = await realpath(await mkdtemp(path.join(tmpdir(), "burnish-")));
  const needed = [...include, ...parts.map(({ place }) => place.file)];
  const ignored = new Set(
    (await ignoredIn(root)).filter(
      (folder) => !needed.some((each) => `${each}${path.sep}`.startsWith(folder + path.sep)),
    ),
  );
  const links: ScratchLink[] = [];
  let size = 0;
  const copyInto = async (from: string, to: string): Promise<void> => {
    await mkdir(to);
    for (const entry of await readdir(from, { withFileTypes: true })) {
      const [source, target] = [path.join(from, entry.name), path.join(to, entry.name)];
      if (LEFT_OUT.test(entry.name) || entry.name === path.basename(home)) continue;
      const at = path.relative(root, source);
      if (LINKED.test(entry.name) && !entry.isFile()) links.push({ at, to: source, isFolder: true });
      else if (entry.isDirectory()) await (ignored.has(source) || copyInto(source, target));
      else if (entry.isSymbolicLink()) links.push(...(await relinked(at, root)));
      else if (entry.isFile()) {
        size += (await lstat(source)).size;
        if (size > MOST_BYTES)
          throw new Error(`it has over ${bytes(MOST_BYTES)}. Name a smaller folder as the program's "root"`);
        await cp(source, target, { mode: constants.COPYFILE_FICLONE });
      }
    }
  };
  try {
    await copyInto(root, path.join(home, "first"));
    await addLinks(path.join(home, "first"), links);
  } catch (error) {
    await rm(home, { recursive: true, force: true, maxRetries: 3 });
    throw error;
  }
  return { home, links };
}

/** The copy of a symbolic link, unless it is broken. A link to a file in the project leads to that file's copy. */
async function relinked(at: string, root: string): Promise<ScratchLink[]> {
  const source = path.join(root, at);
  if (!existsSync(source)) return [];
  const [real, home] = await Promise.all([realpath(source), realpath(root)]);
  const to = isWithin(home, real) ? path.relative(await realpath(path.dirname(source)), real) || "." : real;
  return [{ at, to, isFolder: (await stat(real)).isDirectory() }];
}

/** On Windows any user may make a junction, while a symbolic link takes a privilege. Other systems ignore the type. */
async function addLinks(copy: string, links: readonly ScratchLink[]): Promise<void> {
  for (const { at, to, isFolder } of links) await symlink(to, path.join(copy, at), isFolder ? "junction" : "file");
}

/** The folders that git ignores, where the project is in a repository. */
async function ignoredIn(root: string): Promise<string[]> {
  const command: [string, ...string[]] = [
    "git",
    "ls-files",
    "-z",
    "--others",
    "--ignored",
    "--exclude-standard",
    "--directory",
  ];
  const listed = await runProgram({
    command,
    cwd: root,
    env: process.env,
    input: "",
    signal: AbortSignal.timeout(60_000),
  }).catch(() => undefined);
  return (listed?.stdout.split("\0") ?? [])
    .filter((each) => each.endsWith("/"))
    .map((each) => path.resolve(root, each));
}
