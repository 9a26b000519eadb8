import { shortened } from "../../base/text/wording";
import { keyOfRuling, type Ruling } from "../../cases/rulings";
import type { Grade } from "../../checks/check";
import { fill } from "../../prompts/templates/template";
import type { Ask } from "../../providers/answer";
import type { Ended } from "../../runs/events";
import precedents from "./precedents.md";

/** More would cost more on every call to the judge than they teach it. */
const MOST_PRECEDENTS = 8;
const SHOWN_CHARACTERS = 600;

/** A suite's rulings at work: they are shown to the judge, and they replace its grade of the very same output. */
export class Rulings {
  private readonly byOutput: Map<string, Ruling>;
  /** Whether the judge agrees with each ruling: in this run if it graded that output again, or else when it was made. */
  private readonly agreed: Map<Ruling, boolean>;

  constructor(private readonly all: readonly Ruling[]) {
    this.byOutput = new Map(all.map((ruling) => [keyOfRuling(ruling), ruling]));
    this.agreed = new Map(all.map((ruling) => [ruling, ruling.pass === ruling.judged]));
  }

  get agreement(): Ended["rulings"] {
    const agreed = [...this.agreed.values()].filter(Boolean).length;
    return this.all.length > 0 ? { agreed, of: this.all.length } : undefined;
  }

  /** The judge for one case. It never sees a ruling on that case, so its agreement there is its own. */
  judgeFor(input: string, judge: Ask): Ask {
    const shown = this.all
      .filter((ruling) => ruling.input !== input)
      .toSorted((a, b) => Number(a.pass !== a.judged) - Number(b.pass !== b.judged))
      .slice(-MOST_PRECEDENTS)
      .map(({ input, output, pass, reason }) =>
        JSON.stringify({
          input: shortened(input, SHOWN_CHARACTERS),
          output: shortened(output, SHOWN_CHARACTERS),
          acceptable: pass,
          reason: reason || undefined,
        }),
      );
    if (shown.length === 0) return judge;
    const text = fill(precedents, { rulings: shown.join("\n") }).trim();
    return ({ messages, ...request }) => {
      const [first, ...rest] = messages;
      const own = first?.role === "system" ? first : undefined;
      const content = own ? `${text}\n\n${own.content}` : text;
      return judge({ ...request, messages: [{ role: "system", content }, ...(own ? rest : messages)] });
    };
  }

  passes(input: string, output: string): boolean {
    return this.byOutput.get(keyOfRuling({ input, output }))?.pass === true;
  }

  /** Corrects the judge's grades of an output in place, if the person ruled otherwise. */
  overrule(input: string, output: string, grades: readonly Grade[]): void {
    const ruling = this.byOutput.get(keyOfRuling({ input, output }));
    if (!ruling || grades.length === 0) return;
    const agrees = grades.every(({ pass }) => pass) === ruling.pass;
    this.agreed.set(ruling, agrees);
    if (agrees) return;
    const feedback =
      `A person overruled the judge: this output is ${ruling.pass ? "good" : "not good enough"}. ${ruling.reason}`.trim();
    for (const [at, grade] of grades.entries())
      Object.assign(grade, { score: Number(ruling.pass), pass: ruling.pass, feedback: at === 0 ? feedback : "" });
  }
}
