import { secretKeysIn } from "../base/text/secret-keys";

/** Each pattern errs towards a match: a false one only keeps a case out of a prompt. */
const PATTERNS = [
  // An email address.
  /(?<![\p{L}\p{N}._%+-])[\p{L}\p{N}._%+-]+@[\p{L}\p{N}-]+(?:\.[\p{L}\p{N}-]+)+/gu,
  // Seven digits or more: a phone, card, account or identity number, or an IP address. A date alone is none of those.
  /(?<![\d-])(?!\d{4}-\d\d-\d\d(?![\d-])|\d\d\.\d\d\.\d{4}(?!\d))\+?\d(?:[ ().-]{0,2}\d){6,}/g,
  // A URL with a password or a query.
  /\bhttps?:\/\/(?:[^\s/@]+@\S+|[^\s?]+\?\S+)/g,
  /\b(?:password|passcode|pin|cvv|cvc)(?:\s*[:=]\s*\S{3,}|\s+is\s+\S*\d\S+)/gi,
  /\b(?:date of birth|born on|dob)\b[^\n\d]{0,15}\d[^\n]{3,10}/gi,
  /\b(?:[Mm]y name is|Mrs?\.?|Ms\.?|Dr\.?) \p{Lu}\p{L}+/gu,
  /\b\d{1,5} (?:\p{Lu}\p{L}+ ){1,3}(?:Street|St|Road|Rd|Avenue|Ave|Lane|Drive|Boulevard)\b/gu,
];

/** The passages that look like personal data or secrets. A name with nothing around it that marks it is not found. */
export function personalDataIn(text: string): string[] {
  return [...PATTERNS.flatMap((pattern) => text.match(pattern) ?? []), ...secretKeysIn(text).map(([key]) => key)];
}
