import type { Engine } from "./engine";
import { loaderFor } from "./jinja/loader";
import { withinLimits } from "./jinja/python/limits";
import { fromJson } from "./jinja/python/values";
import { parse } from "./jinja/syntax/parser";
import { renderTemplate } from "./jinja/templates";

/**
 * Renders Jinja as Python's Jinja2 does, and refuses by name any construct that it cannot render in that way. The
 * JavaScript libraries differ from Jinja2 in their syntax as well as in their values, so none is used.
 *
 * `syntax/` parses a template, and `execute.ts` and `evaluate.ts` interpret the tree. `python/` has Python's values and
 * their methods, and `filters/` has Jinja's filters and tests. `analysis/` finds a template's variables without
 * rendering it.
 */
export const jinja: Engine = (text, { folder, options = {} }) => {
  const template = parse(text, options);
  const environment = { load: loaderFor(folder, options), autoescape: options.autoescape ?? false };
  return (values) =>
    withinLimits(() => {
      const given = new Map(Object.entries(values).map(([name, value]) => [name, fromJson(value)]));
      return renderTemplate(template, given, environment).text;
    });
};
