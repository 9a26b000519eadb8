import { InvalidArgumentError } from "commander";
import type { Cap, Overrides } from "../runs/events";

/** Parsers of flags' values. */

export function scoreFlag(text: string): number {
  if (text.trim() === "" || !Number.isFinite(Number(text)))
    throw new InvalidArgumentError("It must be a score, such as 0.8.");
  return Number(text);
}

export function marginFlag(text: string): number {
  if (!(Number(text) > 0 && Number(text) < 1))
    throw new InvalidArgumentError("It must be a share of the score between 0 and 1, such as 0.05 for 5 points.");
  return Number(text);
}

/** For a flag that may be given several times. */
export function another(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

export function candidateId(text: string): number {
  if (!/^#?\d+$/.test(text)) throw new InvalidArgumentError("It must be a candidate's number, such as 3.");
  return Number(text.replace("#", ""));
}

export function urlFlag(text: string): string {
  if (/^https?:\/\/[^@?#]+$/i.test(text) && URL.canParse(text)) return text;
  throw new InvalidArgumentError("It must be a URL such as http://127.0.0.1:8080/v1, with no password or query.");
}

export function budgetFlag(text: string): NonNullable<Overrides["budget"]> {
  if (text === "light" || text === "medium" || text === "heavy") return text;
  const cap: Cap = {};
  for (const limit of text.split(",")) {
    const [, unit = "calls", amount = ""] = /^(?:(\w+)=)?(.*)$/.exec(limit.trim()) ?? [];
    const value = Number(amount);
    const valid = unit === "calls" ? Number.isInteger(value) : Number.isFinite(value);
    if (!valid || value <= 0 || (unit !== "calls" && unit !== "usd" && unit !== "minutes")) {
      throw new InvalidArgumentError(
        "It must be light, medium or heavy, a number of calls, or caps such as usd=1,minutes=10.",
      );
    }
    cap[unit] = value;
  }
  return cap;
}

/** A cap as `budgetFlag` reads it. */
export function capAsFlag(cap: Cap): string {
  return Object.entries(cap)
    .flatMap(([unit, amount]) => (amount === undefined ? [] : `${unit}=${amount}`))
    .join(",");
}

export function wholeFlag(text: string): number {
  if (!/^[1-9]\d{0,5}$/.test(text))
    throw new InvalidArgumentError("It must be a whole number from 1 to 999999, such as 30.");
  return Number(text);
}

export function amountFlag(text: string): number {
  if (!(Number(text) > 0) || !Number.isFinite(Number(text)))
    throw new InvalidArgumentError("It must be a number above 0, such as 0.5.");
  return Number(text);
}

export function listFlag(text: string): string[] {
  const items = text.split(",").flatMap((item) => item.trim() || []);
  if (items.length === 0) throw new InvalidArgumentError("It must be names separated by commas.");
  return items;
}
