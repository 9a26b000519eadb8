import path from "node:path";
import { parseDocument } from "yaml";
import { readTextFile } from "../../base/files/text-file";
import { Problem } from "../../base/problem";
import { type Skill, trigger, yesNoPairOf } from "../../programs/trigger";
import { frontMatterOf } from "../../prompts/formats/body";
import { resolvePath } from "../../prompts/place";
import { existingFile } from "../cases/data";
import { readMessages, refuseMisplaced } from "../parts";
import { placesOf } from "../places";
import type { ProgramReader } from "./kind";

async function skillAt(file: string): Promise<Skill> {
  const head = parseDocument(frontMatterOf((await readTextFile(file)).text));
  const description = head.get("description");
  if (typeof description !== "string")
    throw new Problem('This is not a skill: its front matter has no "description". Add one.', { file });
  return { name: String(head.get("name") ?? path.basename(path.dirname(file))).toLowerCase(), description };
}

export const readTriggerProgram: ProgramReader = async (suite, data, reading) => {
  const { others = [] } = suite.settings.trigger ?? {};
  const [[name, place] = [], another] = placesOf(suite);
  if (!name || place?.name !== "description" || another)
    throw new Problem(
      '"trigger" optimizes a skill\'s description. Write "prompt: SKILL.md#description".',
      suite.at("prompt"),
    );
  if (data.input === undefined)
    throw new Problem(
      'The cases have no "input" with the request. Name its column with "input: COLUMN".',
      suite.at("data"),
    );
  const unclear = data.rows.find(
    ({ values }) => data.answer && values[data.answer] !== "" && !yesNoPairOf({ expected: values[data.answer] }),
  );
  if (unclear)
    throw new Problem(
      `"${data.answer}" must say whether the request should pick the skill: yes or no, or true or false.`,
      unclear.location,
    );

  const read = await readMessages(suite, [[name, place]], { ...data, columns: [] }, reading);
  const skill = await skillAt(place.file);
  const parts = read.map((part) => ({ ...part, role: "description", describes: "skill" }) as const);
  refuseMisplaced(suite, parts);
  const fileOf = (spelled: string): string =>
    existingFile(suite, resolvePath(path.dirname(suite.file), spelled), ["trigger", "others"]);
  const otherSkills = Array.isArray(others)
    ? await Promise.all(others.map((spelled) => skillAt(fileOf(spelled))))
    : Object.entries(others).map(([other, description]) => ({ name: other.toLowerCase(), description }));
  const [part] = parts;
  if (!part) throw new Error("A place gave no part.");
  return {
    program: trigger(
      skill.name,
      part,
      otherSkills.filter((other) => other.name !== skill.name),
      data.input,
    ),
    parts,
    messages: [],
  };
};
