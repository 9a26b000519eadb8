import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import Handlebars from "handlebars/dist/cjs/handlebars";
import type { Engine, EngineContext } from "./engine";

const PARTIAL = /\{\{~?\s*>\s*([\w-]+)/g;

/** Handlebars, with Dotprompt's helpers. */
export const handlebars: Engine = (text, context) => compile(text, context, false);

/** In Mustache, a name that a section's item lacks is looked up outside it. */
export const mustache: Engine = (text, context) => compile(text, context, true);

function compile(text: string, { folder, mark }: EngineContext, compat: boolean): ReturnType<Engine> {
  const engine = Handlebars.create();
  const compare = (wanted: boolean) =>
    function (this: unknown, a: unknown, b: unknown, { fn, inverse }: Handlebars.HelperOptions): string {
      return (a === b) === wanted ? fn(this) : inverse(this);
    };
  // A helper hides a value of the same name, so only those that are called with an argument are there.
  const helpers: Record<string, Handlebars.HelperDelegate> = {
    role: (role: string) => mark(role),
    json: (value: unknown, { hash }: Handlebars.HelperOptions) => JSON.stringify(value, undefined, hash.indent),
    section: () => "",
    ifEquals: compare(true),
    unlessEquals: compare(false),
    media: () => {
      throw new Error("{{media}} sends an image or a file, and Burnish sends only text");
    },
  };
  const sources = withPartials(text, folder, new Map());
  for (const [name, source] of sources) engine.registerPartial(name, source);
  for (const [name, helper] of Object.entries(helpers)) {
    if ([text, ...sources.values()].some((source) => new RegExp(`[{(#~]\\s*${name}\\s+[^\\s}]`).test(source)))
      engine.registerHelper(name, helper);
  }
  return engine.compile(engine.parseWithoutProcessing(text), { noEscape: true, compat });
}

/** The partials that a text uses, from `_name.prompt` or `name.hbs` beside it. */
function withPartials(text: string, folder: string, found: Map<string, string>): Map<string, string> {
  for (const [, name = ""] of text.matchAll(PARTIAL)) {
    if (found.has(name)) continue;
    const file = [`_${name}.prompt`, `${name}.hbs`, `${name}.mustache`]
      .map((each) => path.join(folder, each))
      .find(existsSync);
    if (!file) throw new Error(`there is no partial _${name}.prompt or ${name}.hbs beside the prompt`);
    const source = readFileSync(file, "utf8");
    withPartials(source, folder, found.set(name, source));
  }
  return found;
}
