import { fenced } from "../../../base/text/fenced";
import { fill } from "../../../prompts/templates/template";
import type { Ask } from "../../../providers/answer";
import request from "./paraphrase.md";

/**
 * Has the synthesizer paraphrase a text. Returns the text unchanged if the paraphrase loses or reorders anything that
 * `guard` matches, or if its length suggests an answer rather than a paraphrase.
 */
export async function paraphrase(text: string, guard: RegExp, sample: number, ask: Ask): Promise<string> {
  const reply = await ask({ messages: [{ role: "user", content: fill(request, { text: fenced(text) }) }], sample });
  const said = (/^(`{3,})\w*\n([\s\S]*)\n\1$/.exec(reply.text.trim())?.[2] ?? reply.text).trim();
  const guarded = (each: string): string =>
    (each.match(guard) ?? []).map((kept) => kept.replace(/[.,!?;]+$/, "").toLowerCase()).join("\n");
  const plausible = said.length >= text.length / 3 && said.length <= 3 * text.length + 40;
  return !reply.cutOff && plausible && guarded(said) === guarded(text) ? said : text;
}
