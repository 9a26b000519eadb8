import { existsSync, statSync } from "node:fs";
import { homedir } from "node:os";
import path from "node:path";
import { foldersAbove, projectFiles, repositoryOf } from "../../base/files/project-files";
import { groupBy } from "../../base/lists";
import { isForeign, isTest, SUITE } from "./files";
import { MODULE, type ModuleSummary, readModule } from "./module";
import { type FileScan, scanFile } from "./scan";
import { namedIn, sentNames } from "./sent-names";

const MANIFESTS = ["pyproject.toml", "setup.py", "requirements.txt", "package.json", ".burnish"];
/** Bounds the walk where a file's project turns out to be a whole disk. */
const MOST_FILES = 100_000;

/** The folder whose files can use a schema of this folder. `known` is one that the user opened or named. */
export function projectOf(folder: string, known = folder): string {
  const hasManifest = (each: string): boolean => MANIFESTS.some((name) => existsSync(path.join(each, name)));
  const root = repositoryOf(folder) ?? foldersAbove(known).find(hasManifest);
  return root === undefined || path.relative(root, homedir()) === "" || root === path.dirname(root) ? known : root;
}

/** Which schemas of a project are sent to a model, from any of its files. */
export class SchemaIndex {
  private readonly stamps = new Map<string, number>();
  private readonly modules = new Map<string, ModuleSummary>();
  private uses: { sent: Map<string, Set<string>>; places: Map<string, string[]> } | undefined;
  private reported: Map<string, string> | undefined;

  constructor(readonly root: string) {}

  get size(): number {
    return this.stamps.size;
  }

  /** Indexes a file that the caller has already read. */
  note(file: string, { source, modified, sign }: FileScan): void {
    if (!this.covers(file) || this.stamps.get(file) === modified) return;
    this.stamps.set(file, modified);
    this.put(file, sign || SUITE.test(file) ? readModule(file, source) : undefined);
  }

  /** Reads new and changed files, and forgets those that are gone. The files in `noted` are known to be up to date. */
  refresh(noted: ReadonlySet<string> = new Set()): void {
    const seen = new Set<string>();
    for (const file of projectFiles(this.root, (name) => MODULE.test(name))) {
      if (seen.add(file).size > MOST_FILES) break;
      if (!noted.has(file) && this.covers(file) && !this.isCurrent(file)) this.note(file, scanFile(file));
    }
    for (const file of this.stamps.keys()) {
      if (seen.has(file)) continue;
      this.stamps.delete(file);
      this.put(file, undefined);
    }
  }

  /** The names of a file that reach a model. */
  sentIn(file: string): string[] {
    this.uses ??= {
      sent: sentNames(this.modules),
      places: groupBy(
        [...this.modules.values()].flatMap(({ places }) => places),
        (place) => path.basename(place.replace(/#.*/, "")),
      ),
    };
    return [...(this.uses.sent.get(file) ?? []), ...namedIn(file, this.uses.places)];
  }

  /** The files whose sent names have changed since the last call. */
  changes(): string[] {
    const before = this.reported;
    this.reported = new Map([...this.modules.keys()].map((file) => [file, this.sentIn(file).sort().join()]));
    return before ? [...this.reported].flatMap(([file, names]) => (before.get(file) === names ? [] : file)) : [];
  }

  private covers(file: string): boolean {
    return MODULE.test(file) && !isTest(this.root, file) && !isForeign(this.root, file);
  }

  private isCurrent(file: string): boolean {
    try {
      return this.stamps.has(file) && this.stamps.get(file) === statSync(file).mtimeMs;
    } catch {
      return false;
    }
  }

  private put(file: string, module: ModuleSummary | undefined): void {
    if (module || this.modules.has(file)) this.uses = undefined;
    if (module) this.modules.set(file, module);
    else this.modules.delete(file);
  }
}
