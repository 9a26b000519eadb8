import type { Found } from "../found";
import type { Slot } from "../slot";
import { joinConversations, meetingByName, meetingOf, type Turn } from "./conversations";
import { type Evidence, evidenceAt, stronger } from "./evidence";
import { type Message, messageAt, roleInName } from "./messages";
import { nameGiver } from "./naming";
import { isWording, readsAsPrompt } from "./texts";
import { describesTool } from "./tool-descriptions";
import { type Site, snakeCase, type Trail, type Use } from "./trail";

/** What differs between code and data files. */
export interface Judging<S extends Site> {
  namesOf(site: S, message: Message | undefined): string[];
  /** What the kind of file says about a string, which outweighs all else. */
  ruling?(site: S): Evidence | undefined;
  references: readonly Use[];
  /** They take the place of the sites that have the same span. */
  descriptions: readonly Found[];
  nearModel: boolean;
  /** Which of the other strings the prompts are put together from. */
  piecesAmong?(others: readonly S[], prompts: readonly S[]): ReadonlySet<Site>;
}

/** Names the strings of a file, tells the prompts among them, and joins those that are sent together. */
export function judge<S extends Site>(sites: readonly S[], judging: Judging<S>): Found[] {
  const { namesOf, ruling, references, descriptions, nearModel, piecesAmong } = judging;
  const giveName = nameGiver();
  const described = new Set(descriptions.map(({ slot }) => slot.start));
  const usesOf = new Map<Site, Use[]>(
    sites.map((site) => [site, [{ site, trail: site.trail, offset: site.slot.start }]]),
  );
  for (const use of references) usesOf.get(use.site)?.push(use);

  const all = new Map<S, Found>();
  const sent: Turn[] = [];
  const paired: Turn[] = [];
  for (const site of sites) {
    const { slot, trail } = site;
    if (described.has(slot.start)) continue;
    const uses = (usesOf.get(site) ?? []).map((use) => ({ ...use, message: messageAt(use.trail) }));
    const names = namesOf(site, uses[0]?.message);
    if (names.length === 0) continue;
    const found: Found = { name: giveName(names), slot, kind: "other" };
    all.set(site, found);
    const ruled = ruling?.(site);
    if (ruled === "against") continue;
    const evidence =
      ruled ??
      weighed(
        uses.map((use) => (use.embedded && !isWording(slot.text, 4) ? "none" : evidenceAt(use.trail, use.message))),
        uses,
      );
    if (readsAsPrompt(slot.text, evidence, nearModel) && !isVacant(slot, trail, uses[0]?.message))
      found.kind = "prompt";

    for (const { trail, message, offset } of uses) {
      if (!message) continue;
      const { role, depth } = message;
      sent.push({ found, role, meeting: meetingOf(trail, message), seat: seatOf(trail, depth), offset });
      if (found.kind === "prompt") found.role ??= role;
    }
    const holder = trail.at(-1);
    const name = holder?.kind === "variable" && !holder.appended ? holder.name : "";
    const role = found.kind === "prompt" ? roleInName(name) : undefined;
    if (role) found.role ??= role;
    if (role && found.role === role) {
      paired.push({ found, role, meeting: meetingByName(trail, name), seat: found, offset: slot.start });
    }
  }
  // What the code does counts before what the names suggest.
  joinConversations([...sent, ...paired]);
  const ofKind = (kind: Found["kind"]): S[] => sites.filter((site) => all.get(site)?.kind === kind);
  const pieces = piecesAmong?.(ofKind("other"), ofKind("prompt"));
  for (const [site, found] of all) {
    if (found.kind !== "other" || ruling?.(site) === "against") continue;
    if (describesTool(site)) found.kind = "description";
    else if (pieces?.has(site)) Object.assign(found, { kind: "prompt", piece: true });
  }
  const named = descriptions.map((found) => ({ ...found, name: giveName([found.name]) }));
  return [...all.values(), ...named].sort((a, b) => a.slot.start - b.slot.start);
}

/** A use as a message settles it. Otherwise a reference can raise a string only as far as its text bears out. */
function weighed([own = "none", ...others]: readonly Evidence[], uses: readonly Use[]): Evidence {
  if (others.includes("sure")) return "sure";
  const asked = uses.some(({ trail }) => {
    const step = trail.at(-1);
    return step?.kind === "entry" && /^(?:input|raw_input|getpass|question|readline)$/.test(step.group.callee);
  });
  if (asked && own !== "sure") return "against";
  return others.some((other) => other === "named" || other === "likely") ? stronger(own, "likely") : own;
}

/** A message that is only a variable, a variable that is yet to be filled, or a constant that spells its own name. */
function isVacant({ text, interpolations }: Slot, trail: Trail, message: Message | undefined): boolean {
  if (message && interpolations.some(({ token }) => token === text)) return true;
  const holder = trail.at(-1);
  if (holder?.kind === "variable" && /^[\w-]+$/.test(text) && snakeCase(text) === snakeCase(holder.name)) return true;
  return text === "" && (!message || message.form === "key") && trail.some(({ kind }) => kind === "function");
}

function seatOf(trail: Trail, depth: number): unknown {
  const step = trail[depth];
  return step?.kind === "entry" && step.key !== undefined && depth < trail.length - 1 ? trail.at(-1) : step;
}
