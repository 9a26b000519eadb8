import type { Random } from "../base/random";
import { mainPart } from "../programs/main-part";
import { fitted } from "../prompts/conform";
import { type Part, type Texts, textsOf } from "../prompts/part";
import { withSection } from "./moves/layout";
import type { Choice, Option, SearchSettings } from "./settings";

/** The suite's `alternatives`: choices between texts, which the strategy `combine` turns on and off. */

type Alternatives = NonNullable<SearchSettings["alternatives"]>;

/** One option of a choice. */
export interface Ingredient {
  option: Option;
  choice: Choice;
  /** The alternative that this one's choice is nested in. */
  within: Ingredient | undefined;
}

/** The alternatives that are turned on. An alternative has no effect while its `within` is off. */
export type Recipe = ReadonlySet<Ingredient>;

/** All the combinations of a suite's alternatives, and the prompt that each combination gives. */
export class Cookbook {
  readonly ingredients: Ingredient[] = [];

  constructor(
    private readonly alternatives: Alternatives,
    private readonly parts: readonly Part[],
  ) {
    for (const choice of alternatives) this.list(choice, undefined);
  }

  private list(option: Option, within: Ingredient | undefined): void {
    if (typeof option === "string") return;
    if (Array.isArray(option)) {
      for (const item of option) this.list(item, within);
      return;
    }
    for (const each of option.oneOf ?? option.someOf ?? []) {
      const ingredient = { option: each, choice: option, within };
      this.ingredients.push(ingredient);
      this.list(each, ingredient);
    }
  }

  private of(choice: Choice): Ingredient[] {
    return this.ingredients.filter((ingredient) => ingredient.choice === choice);
  }

  draw(random: Random): Recipe {
    const choices = [...new Set(this.ingredients.map(({ choice }) => choice))];
    return new Set(
      choices.flatMap((choice) => {
        const all = this.of(choice);
        return choice.oneOf ? all.splice(Math.floor(random() * all.length), 1) : all.filter(() => random() < 0.5);
      }),
    );
  }

  /** Turns on an alternative and all that it is nested in, and turns off their siblings in a `oneOf`. */
  with(recipe: Recipe, ingredient: Ingredient): Recipe {
    const { choice, within } = ingredient;
    const others = [...(within ? this.with(recipe, within) : recipe)];
    return new Set([...others.filter((other) => !choice.oneOf || other.choice !== choice), ingredient]);
  }

  /** Like `with`, except that the alternative itself is turned off. */
  without(recipe: Recipe, ingredient: Ingredient): Recipe {
    return new Set([...this.with(recipe, ingredient)].filter((other) => other !== ingredient));
  }

  /** The combinations that are one change away, and still have one option of each `oneOf`. */
  neighbours(recipe: Recipe): Recipe[] {
    return this.ingredients.flatMap((ingredient) => [
      this.with(recipe, ingredient),
      ...(ingredient.choice.oneOf ? [] : [this.without(recipe, ingredient)]),
    ]);
  }

  /** The texts that are on, in the order in which the user wrote them. */
  spell(option: Option, recipe: Recipe): string[] {
    if (typeof option === "string") return option === "" ? [] : [option];
    const items = Array.isArray(option)
      ? option
      : this.of(option).flatMap((each) => (recipe.has(each) ? [each.option] : []));
    return items.flatMap((item) => this.spell(item, recipe));
  }

  /** The prompt for a combination. A choice with nothing turned on keeps the passage that it would replace. */
  cook(recipe: Recipe): { texts: Texts } | { fault: string } {
    const own = textsOf(this.parts);
    const texts = { ...own };
    const added: string[] = [];
    for (const choice of this.alternatives) {
      const { replace } = choice;
      const lines = this.spell(choice, recipe);
      const home = replace === undefined ? undefined : this.parts.find(({ name }) => texts[name]?.includes(replace));
      if (replace === undefined) added.push(...lines);
      else if (!home) return { fault: `The prompt has no passage ${JSON.stringify(replace)}. Copy it exactly.` };
      else if (this.of(choice).some((each) => recipe.has(each)))
        texts[home.name] = (texts[home.name] ?? "").replace(replace, () => lines.join(" "));
    }
    const main = mainPart(this.parts);
    if (main && added.length > 0) texts[main.name] = withSection(texts[main.name] ?? "", added.join("\n"), main);
    return fitted(texts, own, this.parts);
  }
}
