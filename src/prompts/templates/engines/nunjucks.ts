import nunjucks from "nunjucks";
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

/** Nunjucks looks like Jinja, but has JavaScript's truth and methods. promptfoo's files are written for it. */
export const nunjucksEngine: Engine = (text, { folder }) => {
  const template = new nunjucks.Template(text, nunjucksEnvironment(folder), undefined, true);
  return (values) => template.render(values);
};
