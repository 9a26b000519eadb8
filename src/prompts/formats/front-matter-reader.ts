import type { Reader } from "../literals/literal";
import { readerFor } from "../literals/syntaxes";
import { frontMatterOf } from "./body";

/** Reads the strings in the YAML front matter of a whole file's text. */
export async function frontMatterReader(): Promise<Reader | undefined> {
  const readYaml = await readerFor("front-matter.yaml");
  return readYaml && ((source, near) => readYaml(frontMatterOf(source), near));
}
