import path from "node:path";
import { asText } from "../base/json";
import { LIMITS } from "../base/limits";
import { Problem } from "../base/problem";
import { lineAt, readTextFile } from "../base/text-file";
import { count } from "../base/wording";
import { columnsOf, readRows } from "../cases/read-rows";
import { findAll } from "../prompts/find";
import { locate, parsePlace } from "../prompts/place";
import { isSourceCode } from "../prompts/selection";
import { variablesIn } from "../prompts/variables";
import { writeChanges } from "../prompts/write-files";
import { EXIT } from "./exit-codes";
import { colors, harmless, oneLine, print, printJson, table, tell } from "./terminal";

const ROWS_SHOWN = 20;

interface Listed {
  file: string;
  name: string;
  line: number;
  text: string;
  variables: string[];
  kind: string;
  role?: string;
}

export async function find(files: readonly string[], { json }: { json?: boolean }): Promise<number> {
  const listed: Listed[] = [];
  for (const file of files) listed.push(...(await promptsIn(file)));
  if (json) printJson(listed);
  else if (listed.length === 0) tell("No prompts were found. A suite can still name any string, as FILE#NAME.");
  else {
    for (const { file, name, line, text, variables } of listed) {
      const uses = variables.length > 0 ? `, with ${variables.join(", ")}` : "";
      print(
        `${colors.bold(harmless(`${file}#${name}`))} ${colors.dim(oneLine(`line ${line}${uses}`, 100))}\n    ${oneLine(text, 100)}`,
      );
    }
  }
  return EXIT.done;
}

async function promptsIn(file: string): Promise<Listed[]> {
  const source = (await readTextFile(file)).text;
  // Someone who names a text file means it, whatever it looks like.
  const found = (await findAll(path.resolve(file), source)).filter(
    ({ kind, slot }) => kind !== "other" || (!isSourceCode(file) && slot.text.trim() !== ""),
  );
  return found.map(({ name, slot, kind, role }) => ({
    file,
    name,
    line: lineAt(source, slot.start),
    text: slot.text,
    variables: variablesIn(slot),
    kind: kind === "other" ? "prompt" : kind,
    role,
  }));
}

export async function set(spelled: string, { from, json }: { from: string; json?: boolean }): Promise<number> {
  const place = parsePlace(spelled, process.cwd());
  const text = (await readTextFile(from)).text;
  if (text.length > LIMITS.promptCharacters) {
    throw new Problem(
      `The text is over ${count(LIMITS.promptCharacters, "character")}, which is too long for a prompt.`,
      { file: from },
    );
  }
  const slotNow = async (): ReturnType<typeof locate> => locate(place, (await readTextFile(place.file)).text);
  const before = await slotNow();
  const files = await writeChanges([{ place, text, replaces: [before.text] }], { overwrite: true });

  const left = variablesIn(await slotNow());
  const lost = variablesIn(before).filter((name) => !left.includes(name));
  if (lost.length > 0) tell(harmless(`The prompt no longer uses ${lost.join(", ")}.`));
  if (json) printJson({ files });
  else tell(files.length > 0 ? `Wrote ${spelled}.` : `${spelled} holds this text already.`);
  return EXIT.done;
}

export async function cases(
  file: string,
  { json, ...options }: { json?: boolean; encoding?: string; sheet?: string },
): Promise<number> {
  const rows = await readRows(file, options);
  if (json) {
    printJson(rows.map(({ values }) => values));
    return EXIT.done;
  }
  const columns = columnsOf(rows);
  const width = Math.max(12, Math.floor((process.stdout.columns || 120) / columns.length) - 4);
  const shown = rows.slice(0, ROWS_SHOWN).map(({ values }) => columns.map((column) => asText(values[column] ?? "")));
  print(table([columns, ...shown].map((cells) => cells.map((cell) => oneLine(cell, width)))));
  print(colors.dim(`${count(rows.length, "case")}${rows.length > ROWS_SHOWN ? ", which --json lists in full" : ""}.`));
  return EXIT.done;
}
