import { currentText } from "../../base/files/text-file";
import { withinRegexLimit } from "../../base/regex-limit";
import { likelyPlaceholders } from "../../calls/request/formatters";
import {
  ABSENT_EXPR,
  entryOf,
  exprsOfKind,
  type FilledExpr,
  type Formula,
  mapOperands,
  type SourceTextExpr,
} from "../../calls/request/formula";
import { messagesIn, roleOf } from "../../calls/request/input";
import { isProseText, withoutInterpolations } from "../../calls/values/contents";
import { findAll, placeOf } from "../../prompts/find";
import { turnNames } from "../../prompts/formats/sections";
import type { Found, MessageRole } from "../../prompts/found";
import type { Place } from "../../prompts/place";
import type { Slot } from "../../prompts/slot";
import { type Formatter, formattersInDoubt } from "../../prompts/templates/formatters";
import { tagsIn } from "../../prompts/templates/tags";
import type { Template } from "../../prompts/templates/template";
import { fieldsOf, formatFields } from "../../prompts/templates/variables";
import type { PartReadingOptions } from "../parts";

/** The source texts of a traced request that can become parts, the texts that are optimized. */

export interface RequestText {
  sourceText: SourceTextExpr;
  found: Found;
  place: Place;
  role: MessageRole | "description";
  /** The text describes a tool, and not the response format. */
  ofTool: boolean;
}

/**
 * A request's texts in the order sent. A library's text, or one with no name, cannot be written back and is left out.
 */
export async function requestTextsIn(request: Formula, unsaved: PartReadingOptions["unsaved"]): Promise<RequestText[]> {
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
  const requestTexts: RequestText[] = [];
  for (const { of, role, ofTool } of groups) {
    for (const sourceText of exprsOfKind(printedIn(of), "sourceText").filter(
      ({ file }) => !/[\\/]site-packages[\\/]/.test(file),
    )) {
      const { file, slot } = sourceText;
      const all = listings.get(file) ?? (await findAll(file, await currentText(file, unsaved)));
      listings.set(file, all);
      const found = all.find(
        (each) =>
          slot.start <= each.slot.start &&
          each.slot.end <= slot.end &&
          (slot.start === 0 || each.slot.start === slot.start),
      );
      if (found && !requestTexts.some((requestText) => requestText.found === found))
        requestTexts.push({ sourceText, found, place: placeOf(file, found), role, ofTool });
    }
  }
  return requestTexts;
}

/** A request without the values that are only counted or compared, such as a table whose length the prompt prints. */
function printedIn(root: Formula): Formula {
  const done = new Map<Formula, Formula>();
  const visit = (expr: Formula): Formula => {
    const isMeasured = expr.kind === "operation" && /^(?:len|keys|not|bool|in|==|[<>]=?|\w+swith)$/.test(expr.operator);
    if (!done.has(expr)) done.set(expr, isMeasured ? ABSENT_EXPR : mapOperands(expr, visit));
    return done.get(expr) ?? expr;
  };
  return visit(root);
}

/** Names the parts to optimize: the chosen text first, and then the other prose texts of the messages. */
export function partsAmong(
  requestTexts: readonly RequestText[],
  chosen: Place,
  isChosen: (sourceText: SourceTextExpr) => boolean,
): [string, Place][] {
  const own = requestTexts.find(({ sourceText }) => isChosen(sourceText));
  const others = requestTexts.filter(
    (requestText) => requestText !== own && requestText.role !== "description" && isProseText(requestText.found.slot),
  );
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

/**
 * The placeholders that a candidate must keep, and how it is escaped, given the formatters that the text passes
 * through.
 */
export function templateOf(
  slot: Slot,
  sourceText: SourceTextExpr,
  request: Formula,
  answer: Formatter | undefined,
): Template {
  const fills = exprsOfKind(request, "filled").filter(({ of }) =>
    exprsOfKind(of, "sourceText").some((each) => each.slot === sourceText.slot),
  );
  const own = slot.interpolations.map(({ token }) => token);
  const text = withoutInterpolations(slot, " ");
  // If the code doubles the text's braces before formatting it, a candidate needs no escaping.
  const escapes = fills.some(({ style, fields }) => style === "replace" && fields.some(([old]) => old === "{"));
  const effective = fills.filter(({ style }) => !(escapes && style === "format"));
  const tokens = [...own, ...effective.flatMap((fill) => tokensFor(fill, text))];
  const has = (style: FilledExpr["style"]): boolean => effective.some((fill) => fill.style === style);
  const engine = (["jinja", "handlebars", "mustache"] as const).find(has);
  const inDoubt =
    fills.some(({ style, options }) => style === "guessed" && !options.replaces) && !answer
      ? formattersInDoubt(slot, tokens)
      : [];
  return {
    variables: tokens.map((token) => ({ token, column: token })),
    doubledBraces: has("format"),
    doubled: has("percent") ? "%" : has("dollar") ? "$" : undefined,
    inDoubt: inDoubt.length > 0 ? inDoubt : undefined,
    open: has("guessed") || undefined,
    logic: engine && { engine, tags: [...new Set([...own, ...tagsIn(text).map(({ token }) => token)])], inputs: [] },
  };
}

function tokensFor({ style, fields, options }: FilledExpr, text: string): string[] {
  if (style === "replace")
    return fields
      .flatMap(([old]) =>
        typeof options.flags === "string"
          ? withinRegexLimit(
              `The application's regular expression /${old}/`,
              () => text.match(new RegExp(old, "g")) ?? [],
            )
          : text.includes(old)
            ? old
            : [],
      )
      .filter((token) => /\p{L}/u.test(token));
  const uses =
    style === "format"
      ? formatFields(text)
      : style === "percent" || style === "dollar"
        ? fieldsOf(style, text)
        : style === "guessed"
          ? likelyPlaceholders(text)
          : [];
  return uses.map(({ token }) => token);
}
