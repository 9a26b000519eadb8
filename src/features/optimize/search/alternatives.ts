import type { Random } from "../../../base/random";
import { withSection } from "../../../jobs/few-shot/layout";
import { mainPart } from "../../../programs/main-part";
import { type Part, type Texts, textsOf } from "../../../prompts/part";
import { fitted } from "../../../prompts/write-back/conform";
import type { Choice, Option, SearchSettings } from "../section";

/** The suite's `alternatives`: choices between texts, which the strategy `combine` turns on and off. */

type Alternatives = NonNullable<SearchSettings["alternatives"]>;

/** One option of a choice. */
export interface Alternative {
  option: Option;
  choice: Choice;
  /** The alternative that this one's choice is nested in. */
  within: Alternative | undefined;
}

/** The alternatives that are turned on. An alternative has no effect while its `within` is off. */
export type AlternativeSet = ReadonlySet<Alternative>;

/** All the combinations of a suite's alternatives, and the prompt that each combination gives. */
export class AlternativeSpace {
  readonly options: Alternative[] = [];

  constructor(
    private readonly alternatives: Alternatives,
    private readonly parts: readonly Part[],
  ) {
    for (const choice of alternatives) this.list(choice, undefined);
  }

  private list(option: Option, within: Alternative | undefined): void {
    if (typeof option === "string") return;
    if (Array.isArray(option)) {
      for (const item of option) this.list(item, within);
      return;
    }
    for (const each of option.oneOf ?? option.someOf ?? []) {
      const alternative = { option: each, choice: option, within };
      this.options.push(alternative);
      this.list(each, alternative);
    }
  }

  private of(choice: Choice): Alternative[] {
    return this.options.filter((alternative) => alternative.choice === choice);
  }

  draw(random: Random): AlternativeSet {
    const choices = [...new Set(this.options.map(({ choice }) => choice))];
    return new Set(
      choices.flatMap((choice) => {
        const all = this.of(choice);
        return choice.oneOf ? all.splice(Math.floor(random() * all.length), 1) : all.filter(() => random() < 0.5);
      }),
    );
  }

  /** Turns on an alternative and all that it is nested in, and turns off their siblings in a `oneOf`. */
  with(combination: AlternativeSet, alternative: Alternative): AlternativeSet {
    const { choice, within } = alternative;
    const others = [...(within ? this.with(combination, within) : combination)];
    return new Set([...others.filter((other) => !choice.oneOf || other.choice !== choice), alternative]);
  }

  /** Like `with`, except that the alternative itself is turned off. */
  without(combination: AlternativeSet, alternative: Alternative): AlternativeSet {
    return new Set([...this.with(combination, alternative)].filter((other) => other !== alternative));
  }

  /** The combinations that are one change away, and still have one option of each `oneOf`. */
  neighbours(combination: AlternativeSet): AlternativeSet[] {
    return this.options.flatMap((alternative) => [
      this.with(combination, alternative),
      ...(alternative.choice.oneOf ? [] : [this.without(combination, alternative)]),
    ]);
  }

  /** The texts that are on, in the order in which the user wrote them. */
  spell(option: Option, combination: AlternativeSet): string[] {
    if (typeof option === "string") return option === "" ? [] : [option];
    const items = Array.isArray(option)
      ? option
      : this.of(option).flatMap((each) => (combination.has(each) ? [each.option] : []));
    return items.flatMap((item) => this.spell(item, combination));
  }

  /** The prompt for a combination. A choice with nothing turned on keeps the passage that it would replace. */
  promptFor(combination: AlternativeSet): { texts: Texts } | { fault: string } {
    const own = textsOf(this.parts);
    const texts = { ...own };
    const added: string[] = [];
    for (const choice of this.alternatives) {
      const { replace } = choice;
      const lines = this.spell(choice, combination);
      const home = replace === undefined ? undefined : this.parts.find(({ name }) => texts[name]?.includes(replace));
      if (replace === undefined) added.push(...lines);
      else if (!home) return { fault: `The prompt has no passage ${JSON.stringify(replace)}. Copy it exactly.` };
      else if (this.of(choice).some((each) => combination.has(each)))
        texts[home.name] = (texts[home.name] ?? "").replace(replace, () => lines.join(" "));
    }
    const main = mainPart(this.parts);
    if (main && added.length > 0) texts[main.name] = withSection(texts[main.name] ?? "", added.join("\n"), main);
    return fitted(texts, own, this.parts);
  }
}
