import { shortened } from "../../../../base/text/wording";

interface Fence {
  line: number;
  mark: string;
  tag: string;
}

interface Block {
  open: Fence;
  body: string;
  /** The last line of prose above the block. */
  leadIn: string;
}

const FENCE = /^ {0,3}(`{3,}|~{3,})[ \t]*([^`\n]*?)[ \t]*$/;
const PROSE_TAGS = /^(?:|text|txt|plain|plaintext|markdown|md|prompt|jinja2?|handlebars)$/i;
const NAMES_THE_NEW = /\b(?:new|improved|revised|updated|better|final|rewritten)\b/i;
const TALKS_OF_PROMPTS = /\b(?:prompt|instructions?|version|original|before|after|here)\b/i;

/** Parses a reflector's reply into the proposed prompt and the reflector's reason for it. */
export function readProposal(
  reply: string,
  current: string,
  tokens: readonly string[],
): { prompt: string | undefined; remark: string | undefined } {
  const lines = unglued(reply.replace(/\r\n?/g, "\n")).split("\n");
  const blocks = blocksIn(lines);
  // Ranks the fenced blocks. Besides the new prompt, a reply may quote the old prompt or show a sample output.
  const merit = ({ body, open, leadIn }: Block): number[] => [
    Number(body.trim() !== current.trim()),
    Number(tokens.every((token) => body.includes(token))),
    Number(PROSE_TAGS.test(open.tag)),
    NAMES_THE_NEW.test(leadIn) ? open.line : -1,
    body.length,
  ];
  const [chosen] = blocks.toSorted(
    (a, b) =>
      merit(b)
        .map((value, at) => value - (merit(a)[at] ?? 0))
        .find((gap) => gap !== 0) ?? 0,
  );
  // A small model may write "New prompt:" and forget the fence.
  const labelled = /^\W*New prompt:\**([\s\S]*?)(?:^\W*Why:.*)?\s*(?![\s\S])/im
    .exec(reply)?.[1]
    ?.trim()
    .replace(/^"([^"]*)"$/, "$1");
  return { prompt: chosen?.body ?? labelled, remark: remarkIn(proseOf(lines, blocks)) };
}

/** The lines to take the reason from: a "Why:" line outside the blocks, or else the prose above the first block. */
function proseOf(lines: readonly string[], blocks: readonly Block[]): readonly string[] {
  const why = lines.findLast((line) => /^\W*Why:/i.test(line) && !blocks.some(({ body }) => body.includes(line)));
  return why ? [why] : lines.slice(0, blocks[0]?.open.line ?? 1);
}

/**
 * Moves an outer fence onto its own line, where a model ran the fence into its prose or into the prompt's last line.
 */
function unglued(reply: string): string {
  const oneLine = reply.replace(/^([^`]*)```([^`\n]* [^`\n]*)```([^`]*)$/, "$1\n```\n$2\n```\n$3");
  return oneLine
    .replace(/^([^`]*[^`\n ]) *(`{3,}\w*\n)/, "$1\n$2")
    .replace(/([^`\s])(`{3,})\s*$/, (whole, last, fence, at) => {
      const lastLine = oneLine.slice(oneLine.lastIndexOf("\n", at) + 1, at);
      return lastLine.includes("```") ? whole : `${last}\n${fence}`;
    });
}

function blocksIn(lines: readonly string[]): Block[] {
  const fences = lines.flatMap((text, line) => {
    const match = FENCE.exec(text);
    return match ? [{ line, mark: match[1] ?? "", tag: match[2] ?? "" }] : [];
  });
  const blocks: Block[] = [];
  for (let open = fences.shift(); open; open = fences.shift()) {
    const close = takeThroughClose(open, fences, lines);
    const body = lines.slice(open.line + 1, close?.line).join("\n");
    if (close || body.trim() !== "") blocks.push({ open, body, leadIn: lastProse(lines, open.line) });
  }
  return blocks;
}

/**
 * Removes fences from the list, up to the fence that closes `open`. Models nest fences of equal length, so this is a
 * heuristic.
 */
function takeThroughClose(open: Fence, fences: Fence[], lines: readonly string[]): Fence | undefined {
  const competing = (): Fence[] => fences.filter(({ mark }) => mark.startsWith(open.mark));
  let depth = 0;
  for (let fence = fences.shift(); fence; fence = fences.shift()) {
    if (!fence.mark.startsWith(open.mark)) continue;
    if (fence.tag !== "") depth++;
    else if (depth > 0) depth--;
    else if (opensInnerBlock(fence, competing(), lines)) depth++;
    else return fence;
  }
  return undefined;
}

/**
 * An untagged fence with two more fences after it either closes a block or opens a nested block. The text after the
 * fence decides which.
 */
function opensInnerBlock(fence: Fence, [next, afterNext]: readonly Fence[], lines: readonly string[]): boolean {
  if (!next || !afterNext || next.tag !== "") return false;
  const between = lines.slice(fence.line + 1, next.line);
  const prose = between.join("\n").trim();
  if (prose === "") return false;
  if (lastProse(lines, fence.line).endsWith(":") && between[0] !== "") return true;
  const spacedOut = between[0] === "" || between.at(-1) === "";
  return !(spacedOut || prose.endsWith(":") || TALKS_OF_PROMPTS.test(prose));
}

function lastProse(lines: readonly string[], above: number): string {
  return (lines.slice(0, above).findLast((line) => line.trim() !== "") ?? "").trim();
}

/** The first informative sentence, skipping the likes of "Certainly!" and "Here is the new prompt:". */
function remarkIn(lines: readonly string[]): string | undefined {
  const sentence = lines
    .flatMap((line) =>
      line
        .replace(/\*\*|^[#>*\s-]+/g, "")
        .replace(/^Why:\s*/i, "")
        .split(/(?<=[.!?])\s+/),
    )
    .map((each) => each.trim())
    .find(
      (each) =>
        each.length >= 15 && !each.endsWith(":") && !/^(?:certainly|sure|of course|here(?:'s| is))\b/i.test(each),
    );
  return sentence && (sentence.length > 400 ? shortened(sentence, 300) : sentence);
}

/**
 * Finds a description in a reply with no fence. A description is a sentence or two, and a small model often leaves the
 * fence out.
 */
export function bareDescription(reply: string): string | undefined {
  const paragraphs = reply.split(/\n\s*\n|\n(?=\W*(?:Why|Reason):)/i).map((each) => each.trim());
  return paragraphs.find(
    (each) =>
      each !== "" &&
      !each.endsWith(":") &&
      !/^\W*(?:Why|Reason):|^(?:I\b|Sure|Certainly|Sorry)|\bnew description\b/i.test(each),
  );
}
