import { isObject } from "../../base/json";
import { type Location, messageOf, Problem } from "../../base/problem";
import type { Row } from "../case";

export function readJsonLines(text: string, file: string): Row[] {
  return text.split(/\r\n?|\n/).flatMap((line, index) => {
    const location = { file, line: index + 1 };
    const written = line.trim();
    return written === "" ? [] : [{ values: parseRow(written, location), location }];
  });
}

function parseRow(line: string, location: Location): Row["values"] {
  const fix = 'Write one object a line, as in {"input": "…", "expected": "…"}.';
  let value: unknown;
  try {
    value = JSON.parse(line);
  } catch (error) {
    throw new Problem(`This line is not JSON (${messageOf(error)}). ${fix}`, location);
  }
  if (!isObject(value)) throw new Problem(`This line is not an object. ${fix}`, location);
  return value;
}
