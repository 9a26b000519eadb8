import { tally } from "../../base/lists";
import { INDEXED_LENGTH, phraseFinder } from "../../base/text/phrase-index";
import type { RecordedCall } from "../../cases/case";
import { eachRecordedCall } from "../../cases/read-rows";
import { allTextsIn } from "../../cases/recorded/turns";
import type { Slot } from "../../prompts/slot";
import { isAlike } from "../../prompts/templates/match";
import { finderOfSlot } from "../../suite/recorded/find-part";

/** How many of a file's calls send a prompt. */
export interface CallCount {
  /** Those that can be replayed. */
  calls: number;
  /** Those that hold most of the prompt, but not all. */
  ofOtherVersion: number;
}

export interface PromptInSource {
  file: string;
  slot: Slot;
}

/** A call is compared with a prompt only if it holds one of this many of the prompt's lines. */
const ANCHORS = 3;

/** Matches each call of a file to the prompts whose fixed text it holds. The file is streamed, and no call is kept. */
export async function countCalls(
  prompts: readonly PromptInSource[],
  file: string,
): Promise<{ counts: CallCount[]; notices: string[] }> {
  const sought = prompts.map((prompt) => ({
    lines: [],
    find: undefined,
    ...finderOfSlot(prompt.file, prompt.slot),
    calls: 0,
    ofOtherVersion: 0,
  }));
  const holders = tally(sought.flatMap(({ lines }) => [...new Set(lines)]));
  // Prompts often share their boilerplate, so a prompt is known by the lines that are its own.
  const rank = (line: string): number =>
    line.length < INDEXED_LENGTH ? line.length - INDEXED_LENGTH : line.length / (holders.get(line) ?? 1) ** 2;
  const anchors = sought.flatMap((prompt) => {
    const ranked = [...new Set(prompt.lines)].sort((a, b) => rank(b) - rank(a));
    const isTelling = (line: string, at: number): boolean => at === 0 || (rank(line) > 0 && holders.get(line) === 1);
    return ranked
      .slice(0, ANCHORS)
      .filter(isTelling)
      .map((line) => ({ line, prompt }));
  });
  const anchorsIn = phraseFinder(anchors.map(({ line }) => line));

  const count = ({ request }: RecordedCall): void => {
    const texts = allTextsIn(request);
    const candidates = new Set(texts.flatMap(({ text }) => anchorsIn(text)).flatMap((at) => anchors[at]?.prompt ?? []));
    const others = [...candidates].filter((prompt) => {
      const found = prompt.find?.(texts);
      if (found && !found.isAmbiguous) prompt.calls++;
      return !found;
    });
    // A call that sends one prompt whole is no older version of its sibling.
    if (others.length < candidates.size) return;
    for (const prompt of others)
      if (isAlike(prompt.lines, texts.map(({ text }) => text).join("\n"))) prompt.ofOtherVersion++;
  };
  const notices = await eachRecordedCall(file, count);
  return { counts: sought.map(({ calls, ofOtherVersion }) => ({ calls, ofOtherVersion })), notices };
}
