import type { Found } from "../found";
import { splitIntoMessages } from "./sections";
import { objectAt, settingsOf } from "./settings";

const MARKER = /\{\{~?\s*role\s+["'](\w+)["']\s*~?\}\}/g;

export function findInDotprompt(file: string, source: string): Found[] {
  const settings = settingsOf(file, source);
  const defaults = objectAt(objectAt(settings.input).default);
  return splitIntoMessages(file, source, {
    marker: MARKER,
    first: "user",
    trims: false,
    dialect: { engine: "handlebars", markers: "dotprompt", defaults },
  });
}
