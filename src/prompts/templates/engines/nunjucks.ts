import nunjucks from "nunjucks";
import type { Engine } from "./engine";

// Gives it Jinja2's `True`, `None`, slices and `.items()`.
nunjucks.installJinjaCompat();

/** Nunjucks looks like Jinja, but has JavaScript's truth and methods. promptfoo's files are written for it. */
export const nunjucksEngine: Engine = (text, { folder }) => {
  const environment = new nunjucks.Environment(new nunjucks.FileSystemLoader(folder), { autoescape: false });
  environment.addFilter("tojson", environment.getFilter("dump"));
  const template = new nunjucks.Template(text, environment, undefined, true);
  return (values) => template.render(values);
};
