import path from "node:path";
import { parseDocument } from "yaml";
import { count } from "../../base/text/wording";
import { bodyStart, frontMatterOf } from "../../prompts/formats/body";
import type { Finding } from "./finding";

/** Limits from the Agent Skills specification. `bodyLines` is a recommendation, and the rest are requirements. */
const SKILL = { name: 64, description: 1024, compatibility: 500, bodyLines: 500 };
/** By default, Codex reads no more of a project's instructions than this. */
const AGENTS_BYTES = 32 * 1024;

/** Findings for the limits of a file's format: SKILL.md or AGENTS.md. */
export function limitsOf(file: string, source: string): Finding[] {
  const name = path.basename(file).toLowerCase();
  if (name === "skill.md") return ofSkill(source);
  const size = Buffer.byteLength(source);
  if (name !== "agents.md" || size <= AGENTS_BYTES) return [];
  const start = Buffer.from(source).toString("utf8", 0, AGENTS_BYTES).length - 1;
  const message = `This file has ${count(size, "byte")}, and by default Codex stops reading here, at ${count(AGENTS_BYTES, "byte")}. Shorten or split it.`;
  return [{ code: "limit", severity: "warning", message, start, end: start + 1 }];
}

function ofSkill(source: string): Finding[] {
  const head = frontMatterOf(source);
  const document = parseDocument(head);
  const at = (key: string, message: string): Finding => {
    const start = Math.max(0, head.indexOf(`\n${key}:`) + 1);
    return { code: "limit", severity: "error", message, start, end: start + (start > 0 ? key.length : 3) };
  };
  const findings = (["name", "description", "compatibility"] as const).flatMap((key) => {
    const text = String(document.get(key) ?? "").trim();
    const { length } = [...text];
    if (length === 0) return key === "compatibility" ? [] : at(key, `A skill needs a "${key}" in its front matter.`);
    if (length > SKILL[key])
      return at(key, `A skill's ${key} may have ${SKILL[key]} characters, and this has ${length}. Shorten it.`);
    const isSpelled = key !== "name" || /^[\p{Ll}\p{Lo}\d]+(?:-[\p{Ll}\p{Lo}\d]+)*$/u.test(text);
    return isSpelled
      ? []
      : at(key, "A skill's name has only small letters and digits, with single hyphens between them.");
  });
  const start = bodyStart(source);
  const lines = source.slice(start).trimEnd().split("\n").length;
  const message = `A skill's body should stay under ${SKILL.bodyLines} lines, and this has ${lines}. Move details to files that it refers to.`;
  return lines > SKILL.bodyLines
    ? [...findings, { code: "limit", severity: "information", message, start, end: start + 1 }]
    : findings;
}
