import { dedent } from "../../source-code/python-builtins";

/** A function's docstring, taken apart as tool libraries do. */
export interface Docstring {
  /** Its prose, and its sections of free text such as "Note:", in order. */
  passages: { text: string; heading?: string }[];
  parameters: Map<string, string>;
  returns?: string;
}

const PARAMETERS = /^(args|arguments|params|parameters)$/i;
const STRUCTURED =
  /^((keyword|other) (args|arguments|params|parameters)|raises|exceptions|returns|yields|receives|examples|attributes|warns)$/i;

/** Reads the Google, NumPy or Sphinx style. With `cramped`, a Google heading needs no blank line above it. */
export function parseDocstring(text: string, cramped: boolean): Docstring {
  if (/^:(param|type|returns?|rtype)\b/m.test(text)) return sphinx(text);
  return /^(Parameters|Returns|Yields)\s*\n\s*-{3,}/m.test(text) ? numpy(text) : google(text, cramped);
}

function google(text: string, cramped: boolean): Docstring {
  const docstring: Docstring = { passages: [], parameters: new Map() };
  const prose = (passage: string): void => {
    if (passage.trim()) docstring.passages.push({ text: passage.replace(/^\n+|\s+$/g, "") });
  };
  let done = 0;
  for (const { 0: whole, 1: heading = "", 2: block = "", index } of text.matchAll(
    /^(\w[\w -]*):[ \t]*\n([ \t]+\S.*(?:\n+[ \t]+\S.*)*)/gm,
  )) {
    const known = PARAMETERS.test(heading) || STRUCTURED.test(heading);
    const before = text.slice(0, index);
    const fenced = before.split("```").length % 2 === 0;
    if (fenced || !(index === 0 || before.endsWith("\n\n") || (cramped && known))) continue;
    prose(text.slice(done, index));
    done = index + whole.length;
    const body = dedent(block);
    if (/^returns$/i.test(heading)) docstring.returns = itemsOf(body)[0];
    else if (!known) docstring.passages.push({ heading, text: body });
    for (const item of PARAMETERS.test(heading) ? itemsOf(body) : []) {
      const [, name, words = ""] = /^\**(\w+)[^:\n]*: *([\s\S]*)/.exec(item) ?? [];
      if (name) docstring.parameters.set(name, words);
    }
  }
  prose(text.slice(done));
  return docstring;
}

function numpy(text: string): Docstring {
  const [prose = "", ...sections] = text.split(/^(\w[\w ]*?)[ \t]*\n-{3,}[ \t]*\n/m);
  const itemsUnder = (heading: string): [string, string][] =>
    itemsOf(sections.includes(heading) ? (sections[sections.indexOf(heading) + 1] ?? "") : "").map((item) => [
      /\w+/.exec(item)?.[0] ?? "",
      item.replace(/^.*\n?/, ""),
    ]);
  return {
    passages: [{ text: prose.trim() }],
    parameters: new Map(itemsUnder("Parameters")),
    returns: itemsUnder("Returns")[0]?.[1],
  };
}

function sphinx(text: string): Docstring {
  const [prose = "", ...fields] = text.split(/^(?=:\w)/m);
  const lines = fields.map((field) => field.trim().replace(/\s*\n\s*/g, " "));
  const parameters = lines.flatMap((line): [string, string][] => {
    const [, name, words = ""] = /^:param (?:[^:]* )?(\w+): *(.*)/.exec(line) ?? [];
    return name ? [[name, words]] : [];
  });
  const returns = lines.map((line) => /^:returns?: *(.*)/.exec(line)?.[1]).find(Boolean);
  return { passages: [{ text: prose.trim() }], parameters: new Map(parameters), returns };
}

/** Splits a section into items. An unindented line starts an item, and indented lines continue it. */
function itemsOf(block: string): string[] {
  return block.split(/\n(?=\S)/).flatMap((item) => {
    const [first = "", ...rest] = item.split("\n");
    return first ? [first, dedent(rest.join("\n"))].join("\n").trim() : [];
  });
}

/** LangChain's own reading of the Google style, which joins paragraphs and lines with spaces. */
export function parseAsLangChain(text: string): { description: string; parameters: Map<string, string> } {
  const blocks = text.split("\n\n");
  const end = blocks.findIndex((block) => /^(Args|Returns|Example):/.test(block));
  const listed = blocks.find((block) => block.startsWith("Args:"))?.replace(/^.*\n?/, "") ?? "";
  const parameters = itemsOf(dedent(listed)).flatMap((item): [string, string][] => {
    const [, name, words = ""] = /^(\w+)(?: \(.*?\))?:[ \t]*([\s\S]*)/.exec(item) ?? [];
    return name ? [[name, words.replace(/\s*\n\s*/g, " ")]] : [];
  });
  return { description: (end < 0 ? blocks : blocks.slice(0, end)).join(" ").trim(), parameters: new Map(parameters) };
}
