import type { Found } from "../found";
import type { Slot } from "../slot";
import { conversationKeyByName, conversationKeyOf, joinConversations, type SentString } from "./conversations";
import { type Evidence, evidenceAt, stronger } from "./evidence";
import { type MessageContext, messageAt, roleInName } from "./messages";
import { uniqueNamer } from "./naming";
import { type StringSite, type StringUse, type SyntaxPath, snakeCase } from "./syntax-path";
import { hasProse, readsAsPrompt } from "./texts";
import { describesTool } from "./tool-descriptions";

/** What classification needs from the finder for code, or the finder for data files. */
export interface ClassifyOptions<S extends StringSite> {
  /** The names that a string may get, the preferred first. A string with none is dropped. */
  namesOf(site: S, message: MessageContext | undefined): string[];
  /** What the kind of file says about a string. It overrides all other evidence. */
  override?(site: S): Evidence | undefined;
  references: readonly StringUse[];
  /** The descriptions in the file's schemas. Each replaces the string that has the same span. */
  descriptions: readonly Found[];
  /** The file shows some use of a model. */
  nearModel: boolean;
  /** Which of the other strings are fragments of the prompts. */
  piecesAmong?(others: readonly S[], prompts: readonly S[]): ReadonlySet<StringSite>;
}

/**
 * Names the strings of a file, decides which are prompts, and joins those that are sent together.
 *
 * Each string is weighed twice. Its syntax path, and those of the references to its variable, give `Evidence`. Then
 * `readsAsPrompt` looks at its words, and demands more of them the weaker that evidence is.
 */
export function classifyStrings<S extends StringSite>(sites: readonly S[], options: ClassifyOptions<S>): Found[] {
  const { namesOf, override, references, descriptions, nearModel, piecesAmong } = options;
  const giveName = uniqueNamer();
  const described = new Set(descriptions.map(({ slot }) => slot.start));
  const usesOf = new Map<StringSite, StringUse[]>(
    sites.map((site) => [site, [{ site, path: site.path, offset: site.slot.start }]]),
  );
  for (const use of references) usesOf.get(use.site)?.push(use);

  const all = new Map<S, Found>();
  const sent: SentString[] = [];
  const paired: SentString[] = [];
  for (const site of sites) {
    const { slot, path } = site;
    if (described.has(slot.start)) continue;
    const uses = (usesOf.get(site) ?? []).map((use) => ({ ...use, message: messageAt(use.path) }));
    const names = namesOf(site, uses[0]?.message);
    if (names.length === 0) continue;
    const found: Found = { name: giveName(names), slot, kind: "other" };
    all.set(site, found);
    const overridden = override?.(site);
    if (overridden === "against") continue;
    const evidence =
      overridden ??
      combinedEvidence(
        uses.map((use) => (use.embedded && !hasProse(slot.text, 4) ? "none" : evidenceAt(use.path, use.message))),
        uses,
      );
    if (readsAsPrompt(slot.text, evidence, nearModel) && !hasNoOwnText(slot, path, uses[0]?.message))
      found.kind = "prompt";

    for (const { path, message, offset } of uses) {
      if (!message) continue;
      const { role, depth } = message;
      sent.push({
        found,
        role,
        conversationKey: conversationKeyOf(path, message),
        branchKey: branchKeyOf(path, depth),
        offset,
      });
      if (found.kind === "prompt") found.role ??= role;
    }
    const holder = path.at(-1);
    const name = holder?.kind === "variable" && !holder.appended ? holder.name : "";
    const role = found.kind === "prompt" ? roleInName(name) : undefined;
    if (role) found.role ??= role;
    if (role && found.role === role) {
      paired.push({
        found,
        role,
        conversationKey: conversationKeyByName(path, name),
        branchKey: found,
        offset: slot.start,
      });
    }
  }
  // What the code does counts before what the names suggest.
  joinConversations([...sent, ...paired]);
  const ofKind = (kind: Found["kind"]): S[] => sites.filter((site) => all.get(site)?.kind === kind);
  const pieces = piecesAmong?.(ofKind("other"), ofKind("prompt"));
  for (const [site, found] of all) {
    if (found.kind !== "other" || override?.(site) === "against") continue;
    if (describesTool(site)) found.kind = "description";
    else if (pieces?.has(site)) Object.assign(found, { kind: "prompt", piece: true });
  }
  const named = descriptions.map((found) => ({ ...found, name: giveName([found.name]) }));
  return [...all.values(), ...named].sort((a, b) => a.slot.start - b.slot.start);
}

/**
 * Combines a string's own evidence with that of its references. A reference that is surely a prompt settles it. Any
 * other raises it to "likely" at most, where the string's words must bear that out.
 */
function combinedEvidence([own = "none", ...others]: readonly Evidence[], uses: readonly StringUse[]): Evidence {
  if (others.includes("sure")) return "sure";
  const asked = uses.some(({ path }) => {
    const step = path.at(-1);
    return step?.kind === "entry" && /^(?:input|raw_input|getpass|question|readline)$/.test(step.group.callee);
  });
  if (asked && own !== "sure") return "against";
  return others.some((other) => other === "named" || other === "likely") ? stronger(own, "likely") : own;
}

/** A message that is only a variable, a variable that is yet to be filled, or a constant that spells its own name. */
function hasNoOwnText({ text, interpolations }: Slot, path: SyntaxPath, message: MessageContext | undefined): boolean {
  if (message && interpolations.some(({ token }) => token === text)) return true;
  const holder = path.at(-1);
  if (holder?.kind === "variable" && /^[\w-]+$/.test(text) && snakeCase(text) === snakeCase(holder.name)) return true;
  return text === "" && (!message || message.form === "key") && path.some(({ kind }) => kind === "function");
}

function branchKeyOf(path: SyntaxPath, depth: number): unknown {
  const step = path[depth];
  return step?.kind === "entry" && step.key !== undefined && depth < path.length - 1 ? path.at(-1) : step;
}
