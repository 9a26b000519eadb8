import { existsSync, readFileSync, statSync } from "node:fs";
import path from "node:path";
import { foldersAbove, projectFiles, repositoryOf } from "../base/files/project-files";
import { decodeText } from "../base/files/text-file";
import { Problem } from "../base/problem";
import type { Reader } from "../prompts/literals/literal";
import { readerFor, type StringVisitor, stringVisitorFor } from "../prompts/literals/syntaxes";
import { isPython } from "../prompts/source-code/languages";
import type { ProjectView } from "../prompts/source-code/project-view";
import { convertTree } from "./syntax/converter";
import { python } from "./syntax/python";
import { script } from "./syntax/script";
import type { SourceStatement } from "./syntax/tree";

const TRACEABLE = /\.py$|(?<!\.d|\.min)\.(?:[cm]?[jt]s|[jt]sx)$/i;
export const DATA_FILE = /\.(?:json|ya?ml|toml)$/i;
/** No other file is read into a request, so that a path in the code can never send a key file to a model. */
const TEXT_FILE =
  /^[^.].*\.(?:md|mdx|txt|xml|jinja2?|j2|njk|hbs|handlebars|mustache|prompt|tmpl|tpl|json|ya?ml|toml)$/i;
const TEST =
  /(?:^|[\\/])(?:tests?|__tests__|e2e)[\\/]|(?:^|[\\/])(?:test_[^\\/]*|conftest\.py)$|[._](?:test|spec)\.\w+$/;
const MARKERS = ["pyproject.toml", "setup.py", "requirements.txt", "package.json"];
const MOST_FILES = 50_000;
/** A larger source file is a bundle or generated data. */
const MOST_BYTES = 600_000;

/** Whether calls are followed in a file's language. */
export function isTraceable(file: string): boolean {
  return TRACEABLE.test(file);
}

export interface ProjectOptions {
  /** The project's root if no repository or package marks one, provided that this folder contains the prompt. */
  near?: string;
  /** The texts of files that the editor has not saved. */
  unsaved?: ReadonlyMap<string, string>;
}

/** The source files around a prompt. Each is read and parsed when it is first needed, and none is run. */
export class SourceProject implements ProjectView {
  private listed: string[] | undefined;
  private readonly texts = new Map<string, string | undefined>();
  private readonly trees = new Map<string, SourceStatement[]>();
  private readonly visitors = new Map<string, StringVisitor | undefined>();
  private readonly readers = new Map<string, Reader | undefined>();

  private constructor(
    readonly root: string,
    private readonly unsaved: ProjectOptions["unsaved"],
  ) {}

  static around(file: string, { near, unsaved }: ProjectOptions = {}): SourceProject {
    const folder = path.dirname(file);
    const above = foldersAbove(folder).slice(0, -1);
    const marked = above.find((each) => MARKERS.some((name) => existsSync(path.join(each, name))));
    return new SourceProject(repositoryOf(folder) ?? marked ?? above.find((each) => each === near) ?? folder, unsaved);
  }

  /** Loads the parsers that this project's files need, so that everything after it can be synchronous. */
  async loadParsers(languages: readonly string[]): Promise<void> {
    const wanted = [
      ...(languages.some(isPython) ? [".py"] : []),
      ...(languages.every(isPython) ? [] : [".js", ".ts", ".tsx"]),
    ];
    for (const extension of wanted)
      if (!this.visitors.has(extension)) this.visitors.set(extension, await stringVisitorFor(`any${extension}`));
    for (const extension of [".json", ".yaml", ".toml"])
      this.readers.set(extension, await readerFor(`any${extension}`));
  }

  get files(): readonly string[] {
    if (this.listed) return this.listed;
    this.listed = [];
    for (const file of projectFiles(this.root, (name) => isTraceable(name) || TEXT_FILE.test(name))) {
      if (this.listed.push(file) === MOST_FILES) break;
    }
    return this.listed;
  }

  isTest(file: string): boolean {
    return TEST.test(path.relative(this.root, file));
  }

  /** `undefined` for a file that is missing, too large or not text. */
  read(file: string): string | undefined {
    if (!this.texts.has(file)) this.texts.set(file, this.unsaved?.get(file) ?? textOf(file));
    return this.texts.get(file);
  }

  /** The source files that contain one of `words`. Tests are left out, as they send prompts of their own. */
  mentioning(words: readonly string[]): string[] {
    return this.files.filter((file) => {
      if (!isTraceable(file) || this.isTest(file)) return false;
      const content = this.unsaved?.get(file) ?? this.texts.get(file) ?? bytesOf(file);
      return content !== undefined && words.some((word) => content.includes(word));
    });
  }

  statementsOf(file: string): SourceStatement[] {
    const cached = this.trees.get(file);
    if (cached) return cached;
    const extension = path
      .extname(file)
      .toLowerCase()
      .replace(/\.[cm]/, ".")
      .replace(".jsx", ".js");
    const syntax = isPython(file) ? python : script;
    const statements =
      this.visitors.get(extension)?.(file, this.read(file) ?? "", (strings, root) =>
        convertTree(root, strings, syntax),
      ) ?? [];
    this.trees.set(file, statements);
    return statements;
  }

  readerOf(file: string): Reader | undefined {
    return this.readers.get(path.extname(file).toLowerCase().replace(".yml", ".yaml"));
  }
}

function bytesOf(file: string): Buffer | undefined {
  try {
    const found = statSync(file);
    return found.isFile() && found.size <= MOST_BYTES ? readFileSync(file) : undefined;
  } catch {
    return undefined;
  }
}

function textOf(file: string): string | undefined {
  const content = bytesOf(file);
  try {
    return content && decodeText(content, file).text;
  } catch (error) {
    if (error instanceof Problem) return undefined;
    throw error;
  }
}
