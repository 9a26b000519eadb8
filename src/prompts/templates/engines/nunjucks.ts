import nunjucks from "nunjucks";
import { withinRegexLimit } from "../../../base/regex-limit";
import type { Engine } from "./engine";

// Gives it Jinja2's `True`, `None`, slices and `.items()`.
nunjucks.installJinjaCompat();

export function nunjucksEnvironment(folder: string): nunjucks.Environment {
  const environment = new nunjucks.Environment(new nunjucks.FileSystemLoader(folder), { autoescape: false });
  environment.addFilter("tojson", environment.getFilter("dump"));
  // promptfoo's. A value that the template indexes has been parsed already.
  environment.addFilter("load", (value: unknown) => (typeof value === "string" ? JSON.parse(value) : value));
  return environment;
}

/** Nunjucks writes one as `r/…/`, here or in another file. */
const MAY_HAVE_REGEX = /\br\/|\{%-?\s*(?:include|import|from|extends)\b/;

/** Renders the template `text`, under a time limit if it may match a regular expression. */
export function limitingRegexes(text: string, render: () => string): string {
  return MAY_HAVE_REGEX.test(text) ? withinRegexLimit("A regular expression of the template", render) : render();
}

/** Nunjucks looks like Jinja, but has JavaScript's truth and methods. promptfoo's files are written for it. */
export const nunjucksEngine: Engine = (text, { folder }) => {
  const template = new nunjucks.Template(text, nunjucksEnvironment(folder), undefined, true);
  return (values) => limitingRegexes(text, () => template.render(values));
};
