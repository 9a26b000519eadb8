import { fenced } from "../../base/fenced";
import type { Ask } from "../../models/answer";
import { fill } from "../../prompts/template";
import request from "./paraphrase.md";

/** The text itself, if the paraphrase loses or moves anything that is guarded, or is an answer by its length. */
export async function paraphrase(text: string, guard: RegExp, sample: number, ask: Ask): Promise<string> {
  const reply = await ask({ messages: [{ role: "user", content: fill(request, { text: fenced(text) }) }], sample });
  const said = (/^(`{3,})\w*\n([\s\S]*)\n\1$/.exec(reply.text.trim())?.[2] ?? reply.text).trim();
  const guarded = (each: string): string =>
    (each.match(guard) ?? []).map((kept) => kept.replace(/[.,!?;]+$/, "").toLowerCase()).join("\n");
  const plausible = said.length >= text.length / 3 && said.length <= 3 * text.length + 40;
  return !reply.cutOff && plausible && guarded(said) === guarded(text) ? said : text;
}
