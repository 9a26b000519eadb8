import { readTextFile } from "../../../src/base/files/text-file";
import { folderWith } from "../../support/project";

const FILES = {
  "sort.md": "Sort the ticket.",
  "app/support.py": 'SYSTEM_PROMPT = "You are a helpful assistant. Sort the ticket."\n',
  "app/reply.py":
    'from pydantic import BaseModel, Field\n\nclass Reply(BaseModel):\n    team: str = Field(description="Who answers")\n',
  "app/send.py": "from support import SYSTEM_PROMPT\nWHOLE = SYSTEM_PROMPT + SYSTEM_PROMPT\ndef route():\n    pass\n",
  "cases.csv": "",
  "more, newer.xlsx": "",
  "logo.png": "",
};

/** A suite's text beside a few files. A `|` in it is the cursor. */
export function openSuite(marked) {
  const file = folderWith(FILES).path("a.burnish.yaml");
  const sourceOf = async (source) => (await readTextFile(source)).text;
  return { file, text: marked.replace("|", ""), sourceOf, offset: marked.indexOf("|") };
}

export function replaced(text, { start, end }, insert) {
  return text.slice(0, start) + insert + text.slice(end);
}
