import { win32 } from "node:path";
import { Problem } from "../../base/problem";
import type { Found } from "../found";
import type { DataPath } from "../literals/literal";
import { wholeSlot } from "../literals/slots";
import { readerFor } from "../literals/syntaxes";
import { descriptionsInData } from "../schemas";
import type { Slot } from "../slot";
import { classifyStrings } from "./classify";
import type { Evidence } from "./evidence";
import { nameInData } from "./naming";
import type { EntryGroup, EntryStep } from "./syntax-path";
import { mentionsModel } from "./texts";

interface DataSite {
  slot: Slot;
  path: EntryStep[];
  keys: DataPath;
}

/** Manifests, workflows, translations, suites and data sets, whose keys may well be `prompt` or `system`. */
const NO_PROMPTS =
  /(?:^|\/)(?:(?:package|composer|tsconfig|pnpm|docker-compose|\.gitlab-ci|copier)\b[^/]*|(?:locales?|i18n|l10n|lang|translations|\.github\/workflows)\/(?:[^/]+\/)?[^/]+|[a-z]{2}(?:[-_][A-Za-z]{2,4})?\.json)$|\.burnish\.ya?ml$|\.jsonl$/;
/** Folders that hold the output of runs and exports. */
const OUTPUT = /(?:^|\/)(?:[\w-]+[_-])?(?:results|outputs|logs|traces|cassettes|datasets)\/[^/]+$/;
const API_DESCRIPTION = /^(?:openapi|swagger|asyncapi)$/;
/** Keys that hold what somebody wrote or a model answered. */
const RECORDED_KEYS = /^(?:body|comment|prediction|completion|response|answer|output|result|summary)$/;
const TEST_KEYS = /^(?:testData|tests|defaultTest|scenarios|evaluators|evals|redteam)$/;

/** The named strings of JSON, YAML or TOML with their key paths, or `undefined` for any other file. */
export async function findInData(
  file: string,
  source: string,
): Promise<{ found: Found; keys: DataPath }[] | undefined> {
  const read = await readerFor(file);
  if (!read) return undefined;
  const { expressions, wellFormed } = read(source);
  if (!wellFormed && expressions.length === 0 && source.trim() !== "")
    throw new Problem("The file has a syntax error, so no string in it can be read. Fix that first.", { file });
  const pathOf = pathMaker();
  const sites = expressions.map((expression): DataSite => {
    const slot = wholeSlot({ file, source, read }, expression);
    const keys = expression.keys ?? [];
    return { slot, keys, path: pathOf(keys, slot.text) };
  });
  const slashed = file.replaceAll(win32.sep, "/");
  const holdsNoPrompts =
    NO_PROMPTS.test(slashed) || OUTPUT.test(slashed) || sites.some(({ keys }) => API_DESCRIPTION.test(keys.join()));
  const all = classifyStrings(sites, {
    namesOf: ({ path }, message) => (path.length > 0 ? [nameInData(path, message) || "value"] : []),
    override: ({ keys }) => (holdsNoPrompts ? "against" : overrideFor(keys)),
    references: [],
    descriptions: await descriptionsInData(file, source),
    nearModel: mentionsModel(source),
  });
  const keysAt = new Map(sites.map(({ slot, keys }) => [slot.start, keys]));
  return all.map((found) => ({ found, keys: keysAt.get(found.slot.start) ?? [] }));
}

/** What a key path settles by itself, in lists of records and in the files of promptfoo and GitHub Models. */
function overrideFor(keys: DataPath): Evidence | undefined {
  const [top, item, field, ...deeper] = keys;
  if (RECORDED_KEYS.test(String(keys.at(-1))) && keys.some((key) => typeof key === "number") && top !== "prompts")
    return "against";
  if (TEST_KEYS.test(String(top))) return "against";
  const inline = field === undefined ? typeof item !== "string" : field === "raw" && deeper.length === 0;
  return top === "prompts" && inline ? "sure" : undefined;
}

interface Branch extends EntryGroup {
  values: Map<string | number, string>;
  branches: Map<string | number, Branch>;
}

/** Returns a converter from key paths to syntax paths. The paths share their groups, which later strings add to. */
function pathMaker(): (keys: DataPath, text: string) => EntryStep[] {
  const branch = (): Branch => ({ callee: "", head: "", size: 0, values: new Map(), branches: new Map() });
  const root = branch();
  return (keys, text) => {
    let group = root;
    return keys.map((key, depth): EntryStep => {
      const index = typeof key === "number" ? key : group.values.size;
      const entry: EntryStep = { kind: "entry", key: typeof key === "string" ? key : undefined, index, group };
      const last = depth === keys.length - 1;
      group.values.set(key, last ? `"${text.slice(0, 100)}"` : "");
      group.size = Math.max(group.values.size, index);
      if (!last) {
        const inner = group.branches.get(key) ?? branch();
        group.branches.set(key, inner);
        group = inner;
      }
      return entry;
    });
  };
}
