import type * as z3 from "zod/v3";
import type { JsonObject } from "../../../base/json";

const FORMATS: Readonly<Record<string, string>> = {
  ...{ email: "email", url: "uri", uuid: "uuid" },
  ...{ datetime: "date-time", date: "date", time: "time", duration: "duration" },
};

/** The keywords for the checks of a zod 3 string, in their order. */
export function stringKeywords(checks: readonly z3.ZodStringCheck[]): JsonObject {
  const keywords: JsonObject = {};
  const add = (keyword: "format" | "pattern", value: string): void => {
    if (keyword in keywords) throw new Error(`a string has two checks that each make a ${keyword}`);
    keywords[keyword] = value;
  };
  for (const check of checks) {
    const format = FORMATS[check.kind];
    if (format) add("format", format);
    else if (check.kind === "min") keywords.minLength = check.value;
    else if (check.kind === "max") keywords.maxLength = check.value;
    else if (check.kind === "length") Object.assign(keywords, { minLength: check.value, maxLength: check.value });
    else if (check.kind === "regex") add("pattern", check.regex.source);
    else if (check.kind === "startsWith") add("pattern", `^${escaped(check.value)}`);
    else if (check.kind === "endsWith") add("pattern", `${escaped(check.value)}$`);
    else if (check.kind === "includes") add("pattern", escaped(check.value));
    else if (check.kind !== "trim") throw new Error(`Burnish does not know what is sent for .${check.kind}()`);
  }
  return keywords;
}

export function numberKeywords(checks: readonly z3.ZodNumberCheck[]): JsonObject {
  const keywords: JsonObject = {};
  for (const check of checks) {
    if (check.kind === "int") keywords.type = "integer";
    if (check.kind === "min") keywords[check.inclusive ? "minimum" : "exclusiveMinimum"] = check.value;
    if (check.kind === "max") keywords[check.inclusive ? "maximum" : "exclusiveMaximum"] = check.value;
    if (check.kind === "multipleOf") keywords.multipleOf = check.value;
  }
  return keywords;
}

function escaped(text: string): string {
  return text.replace(/[^A-Za-z0-9]/g, "\\$&");
}
