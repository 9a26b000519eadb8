import { readTextFile } from "../../base/files/text-file";
import { LIMITS } from "../../base/limits";
import { Problem } from "../../base/problem";
import { count } from "../../base/text/wording";
import { locate, parsePlace } from "../../prompts/place";
import { variablesIn } from "../../prompts/templates/variables";
import { writeChanges } from "../../prompts/write-back/write-files";
import { EXIT } from "../exit-codes";
import { harmless, printJson, tell } from "../terminal";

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
  const { formatterFault } = await import("../../suite/call/trace");
  const fault = files.length > 0 ? await formatterFault(place, process.cwd()) : undefined;
  if (fault) tell(harmless(fault));
  if (json) printJson({ files });
  else tell(files.length > 0 ? `Wrote ${spelled}.` : `${spelled} holds this text already.`);
  return EXIT.done;
}
