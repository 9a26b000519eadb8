import { currentText } from "../../base/text-file";
import { isWorded, withoutInterpolations } from "../../calls/contents";
import { likelyPlaceholders } from "../../calls/request/formatters";
import { allOf, entryOf, type Filled, type Formula, mapped, NOTHING, type Written } from "../../calls/request/formula";
import { messagesIn, roleOf } from "../../calls/request/input";
import { type Formatter, formattersInDoubt } from "../../prompts/fillings";
import { findAll, placeOf } from "../../prompts/find";
import { turnNames } from "../../prompts/formats/sections";
import type { Found, MessageRole } from "../../prompts/found";
import type { Place } from "../../prompts/place";
import type { Slot } from "../../prompts/slot";
import { tagsIn } from "../../prompts/tags";
import type { Template } from "../../prompts/template";
import { fieldsOf, formatFields } from "../../prompts/variables";
import type { Reading } from "../parts";

/** The pieces of a traced request that can be parts. */

export interface Piece {
  written: Written;
  found: Found;
  place: Place;
  role: MessageRole | "description";
  /** It describes a tool, and not the response format. */
  ofTool: boolean;
}

/** In the order in which they are sent. A string that has no name in its file, or is a library's, cannot be written back. */
export async function piecesIn(request: Formula, unsaved: Reading["unsaved"]): Promise<Piece[]> {
  const section = (key: string): Formula => entryOf(request, key) ?? { kind: "absent" };
  const groups = [
    ...messagesIn(section("messages")).map((message) => {
      const role = roleOf(message);
      return { of: message, role: role === "user" || role === "assistant" ? role : "system", ofTool: false } as const;
    }),
    { of: section("format"), role: "description", ofTool: false } as const,
    { of: section("tools"), role: "description", ofTool: true } as const,
  ];
  const listings = new Map<string, Found[]>();
  const pieces: Piece[] = [];
  for (const { of, role, ofTool } of groups) {
    for (const written of allOf(printedIn(of), "written").filter(({ file }) => !/[\\/]site-packages[\\/]/.test(file))) {
      const { file, slot } = written;
      const all = listings.get(file) ?? (await findAll(file, await currentText(file, unsaved)));
      listings.set(file, all);
      const found = all.find(
        (each) =>
          slot.start <= each.slot.start &&
          each.slot.end <= slot.end &&
          (slot.start === 0 || each.slot.start === slot.start),
      );
      if (found && !pieces.some((piece) => piece.found === found))
        pieces.push({ written, found, place: placeOf(file, found), role, ofTool });
    }
  }
  return pieces;
}

/** Without what is only counted or compared, such as a table of which the prompt gives the length. */
function printedIn(root: Formula): Formula {
  const done = new Map<Formula, Formula>();
  const visit = (formula: Formula): Formula => {
    const isMeasured =
      formula.kind === "operation" && /^(?:len|keys|not|bool|in|==|[<>]=?|\w+swith)$/.test(formula.operator);
    if (!done.has(formula)) done.set(formula, isMeasured ? NOTHING : mapped(formula, visit));
    return done.get(formula) ?? formula;
  };
  return visit(root);
}

/** The chosen piece, and then the others of the messages that have words to improve, each with a name. */
export function partsAmong(
  pieces: readonly Piece[],
  chosen: Place,
  isChosen: (written: Written) => boolean,
): [string, Place][] {
  const own = pieces.find(({ written }) => isChosen(written));
  const others = pieces.filter((piece) => piece !== own && piece.role !== "description" && isWorded(piece.found.slot));
  const all = [
    { role: own?.role ?? "system", place: chosen, name: "" },
    ...others.map(({ role, place, found }) => ({ role, place, name: found.name })),
  ];
  const names = all.map(({ role, name }, at) => {
    const word = name.split(".").findLast((each) => !/^\d+$/.test(each));
    return all.findIndex((other) => other.role === role) === at || word === undefined || word === "prompt"
      ? role
      : word;
  });
  return turnNames(names).map((name, at) => [name, all[at]?.place ?? chosen]);
}

/** What a candidate for a piece must keep, and how it is escaped: by the formatters that the piece goes through. */
export function templateOf(slot: Slot, written: Written, request: Formula, answer: Formatter | undefined): Template {
  const fills = allOf(request, "filled").filter(({ of }) =>
    allOf(of, "written").some((each) => each.slot === written.slot),
  );
  const own = slot.interpolations.map(({ token }) => token);
  const text = withoutInterpolations(slot, " ");
  // Code that doubles a text's braces before it formats it has done the escaping.
  const escapes = fills.some(({ style, fields }) => style === "replace" && fields.some(([old]) => old === "{"));
  const reading = fills.filter(({ style }) => !(escapes && style === "format"));
  const tokens = [...own, ...reading.flatMap((fill) => tokensFor(fill, text))];
  const has = (style: Filled["style"]): boolean => reading.some((fill) => fill.style === style);
  const engine = (["jinja", "handlebars", "mustache"] as const).find(has);
  const inDoubt =
    fills.some(({ style, options }) => style === "unsure" && !options.replaces) && !answer
      ? formattersInDoubt(slot, tokens)
      : [];
  return {
    variables: tokens.map((token) => ({ token, column: token })),
    doubledBraces: has("format"),
    doubled: has("percent") ? "%" : has("dollar") ? "$" : undefined,
    inDoubt: inDoubt.length > 0 ? inDoubt : undefined,
    open: has("unsure") || undefined,
    logic: engine && { engine, tags: [...new Set([...own, ...tagsIn(text).map(({ token }) => token)])], inputs: [] },
  };
}

function tokensFor({ style, fields, options }: Filled, text: string): string[] {
  if (style === "replace")
    return fields
      .flatMap(([old]) =>
        typeof options.flags === "string" ? (text.match(new RegExp(old, "g")) ?? []) : text.includes(old) ? old : [],
      )
      .filter((token) => /\p{L}/u.test(token));
  const uses =
    style === "format"
      ? formatFields(text)
      : style === "percent" || style === "dollar"
        ? fieldsOf(style, text)
        : style === "unsure"
          ? likelyPlaceholders(text)
          : [];
  return uses.map(({ token }) => token);
}
