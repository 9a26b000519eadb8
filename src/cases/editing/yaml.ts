import { type Document, parseDocument, stringify } from "yaml";
import type { Json } from "../../base/json";
import { listOfCases } from "../readers/records";
import { readYaml } from "../readers/yaml";
import { lineEndOf, type RowEditor, withLineFeeds } from "./editor";

/** Comments, quotes and numbers keep their spelling. Indentation becomes the usual two spaces. */
export function yamlEditor(text: string, file: string): RowEditor {
  const changed = (change: (document: Document, path: string[]) => void): string => {
    const document = parseDocument(withLineFeeds(text), { schema: "failsafe", merge: true });
    change(document, listOfCases(document.toJS(), file).path);
    return document.toString({ lineWidth: 0 }).replaceAll("\n", lineEndOf(text));
  };
  return {
    rows: readYaml(withLineFeeds(text), file),
    set: (at, cells) =>
      changed((document, path) => {
        for (const [key, value] of Object.entries(cells)) document.setIn([...path, at, key], nodeOf(value));
      }),
    remove: (at) => changed((document, path) => document.deleteIn([...path, at])),
    append: (values) => changed((document, path) => document.addIn(path, nodeOf(values))),
  };
}

/** With the failsafe schema every scalar is a text, so a new value is written by the usual one and read back. */
function nodeOf(value: Json): unknown {
  return parseDocument(stringify(value, { lineWidth: 0 }), { schema: "failsafe" }).contents;
}
