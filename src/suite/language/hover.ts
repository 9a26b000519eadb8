import { inspectYaml } from "../../base/yaml";
import { type Range, rangeOf, type Word, wordsIn } from "./nodes";
import { keysAt, valuesAt } from "./outline";

export interface Hover {
  markdown: string;
  range: Range;
}

export function hoverAt(text: string, offset: number): Hover | undefined {
  const word = [...wordsIn(inspectYaml(text).document.contents)].find(({ node }) => {
    const { start, end } = rangeOf(node);
    return start <= offset && offset <= end;
  });
  const markdown = word && (word.isKey ? aboutKey(word) : aboutValue(word));
  return markdown ? { markdown, range: rangeOf(word.node) } : undefined;
}

function aboutKey({ path }: Word): string | undefined {
  const key = keysAt(path.slice(0, -1)).find(({ name }) => name === path.at(-1));
  if (!key) return undefined;
  const values = valuesAt(path).map(({ name }) => `\`${name}\``);
  return [
    key.description,
    values.length > 0 && `Values: ${values.join(", ")}.`,
    key.fallback !== undefined && `Default: \`${JSON.stringify(key.fallback).replace(/^"|"$/g, "")}\`.`,
  ]
    .filter(Boolean)
    .join("\n\n");
}

function aboutValue({ node, path }: Word): string | undefined {
  return valuesAt(path).find(({ name }) => name === node.value)?.description;
}
