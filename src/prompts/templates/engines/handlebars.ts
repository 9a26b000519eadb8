import Handlebars from "handlebars/dist/cjs/handlebars";
import type { Engine, EngineContext } from "./engine";
import { partialsOf } from "./partials";

const BLOCK_MARKER = /\{\{~?\s*#\s*(role|section)\s+[^\s}~]/;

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
  // A helper hides a value of the same name, so a helper is registered only if the template calls it with an argument.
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
  const sources = partialsOf(text, folder);
  const block = BLOCK_MARKER.exec([text, ...sources.values()].join("\n"))?.[1];
  if (block)
    throw new Error(`{{#${block}}} is not a block, so what it holds would not be sent. Write {{${block} "…"}}`);
  for (const [name, source] of sources) engine.registerPartial(name, source);
  for (const [name, helper] of Object.entries(helpers)) {
    if ([text, ...sources.values()].some((source) => new RegExp(`[{(#~]\\s*${name}\\s+[^\\s}]`).test(source)))
      engine.registerHelper(name, helper);
  }
  return engine.compile(engine.parseWithoutProcessing(text), { noEscape: true, compat });
}
