import { parseYaml } from "../../base/yaml";
import type { Row } from "../case";
import { checkSize } from "./reader";
import { listOfCases, recordReader } from "./records";

export function readYaml(text: string, file: string): Row[] {
  const { value, at } = parseYaml(text, file, { spelled: () => true });
  if (value === null) return [];
  const { items, path } = listOfCases(value, file);
  checkSize(file, items.length, 0);
  const rowOf = recordReader();
  return items.map((item, index) => rowOf(item, at(...path, index), index));
}
