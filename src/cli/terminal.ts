import { createInterface } from "node:readline/promises";
import { stripVTControlCharacters } from "node:util";
import picocolors from "picocolors";
import { log, logsJson } from "./log";

export type Colors = ReturnType<typeof picocolors.createColors>;

export function colorsFor(stream: NodeJS.WriteStream): Colors {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  return picocolors.createColors(
    !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== "0" : stream.isTTY === true && TERM !== "dumb"),
  );
}

export const colors: Colors = colorsFor(process.stdout);

/** A model's or a file's text, made unable to move the cursor or send the terminal a command. */
export function harmless(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, "\uFFFD");
}

/** The same, on one line of at most `width` characters. */
export function oneLine(text: string, width: number): string {
  const characters = [...harmless(text.replace(/\s+/g, " ").trim())];
  return characters.length <= width ? characters.join("") : `${characters.slice(0, width - 1).join("")}…`;
}

/** Results go to standard output. */
export function print(text = ""): void {
  process.stdout.write(`${text}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, undefined, 2));
}

/** Progress, notices and errors go to standard error. */
export function tell(text = ""): void {
  if (!logsJson()) process.stderr.write(`${text}\n`);
  else if (text !== "") log("info", "message", { message: stripVTControlCharacters(text) });
}

export function tellError(message: string): void {
  if (logsJson()) log("error", "error", { message });
  else tell(`${colorsFor(process.stderr).red("error:")} ${message}`);
}

export function tellWarning(message: string): void {
  if (logsJson()) log("warn", "message", { message });
  else tell(colorsFor(process.stderr).yellow(harmless(message)));
}

export function canAsk(): boolean {
  return process.stdin.isTTY === true && process.stderr.isTTY === true && !process.env.CI && !logsJson();
}

/** `undefined` if the user closes the input or presses Ctrl+C. */
export async function question(text: string): Promise<string | undefined> {
  const reader = createInterface({ input: process.stdin, output: process.stderr });
  const closed = new Promise<undefined>((resolve) => reader.once("close", () => resolve(undefined)));
  try {
    return (await Promise.race([reader.question(text).catch(() => undefined), closed]))?.trim();
  } finally {
    reader.close();
  }
}

export async function ask(text: string): Promise<boolean> {
  return /^y(?:es)?$/i.test((await question(`${text} [y/N] `)) ?? "");
}

export function sparkline(scores: readonly (number | null)[]): string {
  const levels = "▁▂▃▄▅▆▇█";
  return scores
    .map((score) => (score === null ? " " : levels.charAt(Math.round(score * (levels.length - 1)))))
    .join("");
}

export function bar(fraction: number, width: number): string {
  const filled = Math.round(Math.min(1, fraction) * width);
  return "█".repeat(filled) + "░".repeat(width - filled);
}

/** Rows of cells, in columns as wide as they need. */
export function table(rows: readonly string[][]): string {
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widthOf(column)))
        .join("  ")
        .trimEnd(),
    )
    .join("\n");
}
