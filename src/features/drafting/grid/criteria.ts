import { asText } from "../../../base/json";
import { bulleted } from "../../../base/text/wording";
import { readSuiteFile, type SuiteFile } from "../../../suite/schema/parse";
import { amendFile } from "../../../suite/writing/amend";

/** What a good reply does, one rule on each line, wherever the suite keeps that. */
export interface Criteria {
  text: string;
  /** The judge grades by `rules`, and compares by a `pairwise` check's. Only the reflector reads a `background`. */
  keptIn: "rules" | "pairwise" | "background";
}

const unbulleted = (text: string): string => text.replace(/^- /gm, "");

export function criteriaOf({ settings: { rules, flavours, background = "", checks } }: SuiteFile): Criteria {
  if (rules ?? flavours) return { text: (rules ?? []).join("\n"), keptIn: "rules" };
  const pairwise = checks?.find(({ type }) => type === "llm-pairwise");
  return pairwise
    ? { text: unbulleted(asText(pairwise.value ?? "")), keptIn: "pairwise" }
    : { text: unbulleted(background), keptIn: "background" };
}

export async function saveCriteria(file: string, text: string): Promise<void> {
  const suite = await readSuiteFile(file);
  const lines = text.split("\n").flatMap((line) => line.trim() || []);
  const { keptIn } = criteriaOf(suite);
  if (keptIn === "rules") return amendFile(file, { rules: lines });
  if (keptIn === "background") return amendFile(file, { background: bulleted(lines) || "None." });
  const checks = suite.settings.checks?.map((check) =>
    check.type === "llm-pairwise" ? { ...check, value: bulleted(lines) || undefined } : check,
  );
  await amendFile(file, { checks: JSON.parse(JSON.stringify(checks)) });
}
