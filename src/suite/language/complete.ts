import { readdir } from "node:fs/promises";
import path from "node:path";
import { isObject } from "../../base/json";
import { Problem } from "../../base/problem";
import { shortened } from "../../base/text/wording";
import { inspectYaml } from "../../base/yaml";
import type { KeyPath } from "../../base/yaml/value";
import { callNamesIn } from "../../calls";
import { findPrompts } from "../../prompts/find";
import { resolvePath } from "../../prompts/place";
import { listSchemas } from "../../prompts/schemas";
import { checkSettings, keepsSpelling } from "../schema/parse";
import { columnsIn, namesColumn } from "./columns";
import { type CompletionCursor, cursorAt } from "./cursor";
import { type FileKind, fileKindAt, isOfKind, type OpenSuite, takesName } from "./files";
import type { Range } from "./nodes";
import { keysAt, type SuiteTerm, valuesAt } from "./outline";

export interface Completion {
  kind: "key" | "value" | "file" | "folder" | "prompt";
  label: string;
  description?: string;
  /** The text that replaces `range`. */
  insert: string;
  range: Range;
  /** Whether the editor should suggest again right after inserting this. */
  continues?: boolean;
}

type Offer = Omit<Completion, "range">;

const NEEDS_QUOTES = /[,[\]{}]|: | #|^[*&!@%`>|'"#]/;

export async function completionsAt(suite: OpenSuite, offset: number): Promise<Completion[]> {
  const cursor = cursorAt(suite.text, offset);
  if (!cursor) return [];
  const values = (cursor.value ? await valueOffers(suite, cursor.value, cursor.typed) : []).map((offer) =>
    NEEDS_QUOTES.test(offer.insert) && !cursor.quoted ? { ...offer, insert: JSON.stringify(offer.insert) } : offer,
  );
  return [...values, ...keyOffers(cursor)].map((offer) => ({ ...offer, range: cursor.range }));
}

function keyOffers({ key, quoted }: CompletionCursor): Offer[] {
  if (!key) return [];
  const bare = key.hasColon || quoted;
  return keysAt(key.map)
    .filter(({ name }) => !key.taken.includes(name))
    .map(({ name, description, nested }) => {
      const below = [...key.map, name];
      const continues =
        !bare && !nested && (valuesAt(below).length > 0 || fileKindAt(below) !== undefined || namesColumn(below));
      return { kind: "key", label: name, description, insert: bare ? name : `${name}: `, continues };
    });
}

async function valueOffers(suite: OpenSuite, at: KeyPath, typed: string): Promise<Offer[]> {
  const kind = fileKindAt(at);
  if (kind && takesName(kind) && typed.includes("#"))
    return nameOffers(suite, kind, typed.slice(0, typed.lastIndexOf("#")));
  if (kind) return pathOffers(suite, kind, typed.replace(/[^\\/]*$/, ""));
  const terms = [...valuesAt(at), ...(await ownNamesAt(suite, at))];
  return terms.map(({ name, description }) => ({ kind: "value", label: name, description, insert: name }));
}

/** The user's own names that fit at a key path: their cases' columns, or their profiles. */
async function ownNamesAt({ file, text, profiles = [] }: OpenSuite, at: KeyPath): Promise<SuiteTerm[]> {
  const { value } = inspectYaml(text, { spelled: keepsSpelling });
  const { data, sheet, encoding, profiles: own } = { ...(isObject(value) && value) };
  if (namesModel(at)) {
    const names = new Set([...Object.keys(isObject(own) ? own : {}), ...profiles]);
    return [...names].map((name) => ({ name, description: "A profile." }));
  }
  // The rest of the suite may be half typed, so only what names the cases is read.
  const { settings } = checkSettings(JSON.parse(JSON.stringify({ prompt: "any", data, sheet, encoding })));
  const columns = settings && namesColumn(at) ? await columnsIn({ file, settings, at: () => ({ file }) }) : [];
  return columns.map((name) => ({ name, description: "A column of the cases." }));
}

function namesModel([section, key = "name", ...rest]: KeyPath): boolean {
  const takesModel = section !== "profiles" && keysAt([section ?? ""]).some(({ name }) => name === "baseUrl");
  return takesModel && (key === "name" || key === "fallback") && rest.length === 0;
}

async function pathOffers({ file }: OpenSuite, kind: FileKind, folder: string): Promise<Offer[]> {
  // A folder that is half typed is not there yet.
  const entries = await readdir(resolvePath(path.dirname(file), folder), { withFileTypes: true }).catch(() => []);
  return entries.flatMap((entry): Offer | [] => {
    const { name } = entry;
    if (!entry.isDirectory()) return isOfKind(name, kind) ? { kind: "file", label: name, insert: folder + name } : [];
    if (/^(\.git|\.burnish|\.?venv|node_modules|__pycache__)$/.test(name)) return [];
    return { kind: "folder", label: `${name}/`, insert: `${folder}${name}/`, continues: true };
  });
}

async function nameOffers({ file, sourceOf }: OpenSuite, kind: FileKind, spelled: string): Promise<Offer[]> {
  const target = resolvePath(path.dirname(file), spelled);
  try {
    const source = await sourceOf(target);
    if (source === undefined) return [];
    if (kind === "call")
      return (await callNamesIn(target, source)).map((label) => ({
        kind: "value",
        label,
        insert: `${spelled}#${label}`,
      }));
    const found = kind === "prompt" ? await findPrompts(target, source) : [];
    const texts = new Map<string, string | undefined>();
    for (const { name, slot, conversation } of found) {
      if (conversation && !texts.has(conversation.name)) texts.set(conversation.name, "All of its messages.");
      texts.set(name, shortened(slot.text, 400));
    }
    for (const { name } of await listSchemas(target, source)) texts.set(name, "A schema, with its descriptions.");
    return [...texts].map(([label, description]) => ({
      kind: "prompt",
      label,
      description,
      insert: `${spelled}#${label}`,
    }));
  } catch (error) {
    // The diagnostics say what is wrong with the file.
    if (error instanceof Problem) return [];
    throw error;
  }
}
