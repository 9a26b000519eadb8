/** A control sequence such as a colour, a command such as a link or a title, or a short escape. */
const SEQUENCE =
  // biome-ignore lint/suspicious/noControlCharactersInRegex: They are what it finds.
  /(?:\x1B\[|\x9B)[0-?]*[ -/]*[@-~]|(?:\x1B[\]PX^_]|[\x90\x9D-\x9F])\P{Cc}*(?:\x07|\x1B\\|\x9C)|\x1B[ -/]*[0-~]/gu;

/** A text without terminal escape sequences, and with no control character but line feeds and tabs. */
export function withoutControlCodes(text: string): string {
  return text
    .replace(SEQUENCE, "")
    .replace(/\r\n?/g, "\n")
    .replace(/[^\P{Cc}\n\t]/gu, "");
}
