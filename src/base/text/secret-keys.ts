const KEY = new RegExp(
  [
    /\bsk-[\w-]{20,}/,
    /\b[rs]k_live_\w{16,}/,
    /\bAIza[\w-]{35}/,
    /\b(?:AKIA|ASIA)[A-Z0-9]{16}\b/,
    /\b(?:gh[pousr]|github_pat|hf|gsk)_\w{30,}/,
    /\bxox[abprs]-[\w-]{20,}/,
    /\beyJ[\w-]{10,}\.[\w-]{10,}\.[\w-]{10,}/,
    /-----BEGIN [A-Z ]*PRIVATE KEY-----[^-]*(?:-----END [A-Z ]*PRIVATE KEY-----)?/,
    /(?<=(?:[Kk]ey|KEY|[Tt]oken|TOKEN|[Ss]ecret|SECRET|[Pp]assword|PASSWORD)["']? ?[:=] ?["']?|Bearer )(?=[\w-]*\d)(?=[\w-]*[A-Za-z])[\w-]{24,}/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "g",
);
const PLACEHOLDER = /x{8}|\*{4}|your[-_]|example|placeholder/i;

/** Redacts secret keys. Line breaks are kept, so that a finding's line number stays right. */
export function withoutKeys(text: string): string {
  return text.replace(KEY, (key) => (PLACEHOLDER.test(key) ? key : `[key]${key.replace(/[^\n]/g, "")}`));
}

/** What looks like an API key or a private key, and is not a placeholder for one. */
export function secretKeysIn(text: string): RegExpExecArray[] {
  return [...text.matchAll(KEY)].filter(([key]) => !PLACEHOLDER.test(key));
}
