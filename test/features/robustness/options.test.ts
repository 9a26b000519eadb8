import fc from "fast-check";
import { expect, test } from "vitest";
import { seeded } from "../../../src/base/random";
import { choiceIn, relabelled, reordered } from "../../../src/features/robustness/variations/options";

const STYLES = ["1 2 3 4 5 6", "A B C D E F", "a b c d e f", "i ii iii iv v vi"].map((style) => style.split(" "));
const MARKS = [
  ["", ")"],
  ["(", ")"],
  ["", "."],
  ["", ":"],
];
/** Among them are texts that look like labels, so that a wrong move has something to be mistaken for. */
const TEXTS = [
  "Oslo",
  "red wine",
  "a cat",
  "Rome",
  "42",
  "1",
  "2",
  "3",
  "B",
  "c",
  "ii",
  "x + 1",
  "Zürich",
  "東京",
  "no",
];
const POINTERS = ["None of the above", "Both A and B", "1 and 2", "All of these"];

const question = fc
  .record({
    texts: fc.uniqueArray(
      fc.oneof({ weight: 20, arbitrary: fc.constantFrom(...TEXTS) }, fc.constantFrom(...POINTERS)),
      { minLength: 2, maxLength: 6 },
    ),
    pick: fc.nat(),
    style: fc.constantFrom(...STYLES),
    mark: fc.constantFrom(...MARKS),
    layout: fc.constantFrom("\n", "\r\n", " ", ", ", "list", "columns"),
    form: fc.constantFrom("label", "marked", "text", "both"),
  })
  .map((drawn) => {
    const { texts, pick, mark, layout, form } = drawn;
    const style = layout === "list" || layout === "columns" ? STYLES[1] : drawn.style;
    const right = pick % texts.length;
    const marked = (at) => mark.join(style[at]);
    const values =
      layout === "list"
        ? { options: texts }
        : layout === "columns"
          ? Object.fromEntries(texts.map((text, at) => [style[at], text]))
          : { input: `Which?\n${texts.map((text, at) => `${marked(at)} ${text}`).join(layout)}\nThink hard` };
    const expected = {
      label: style[right],
      marked: marked(right),
      text: texts[right],
      both: `${marked(right)} ${texts[right]}`,
    }[form];
    return { ...drawn, right, on: { values, expected } };
  });

/** Reads a varied case back by its known layout, with none of the product's parsing. */
function optionsOf({ values }, { layout, mark }) {
  if (layout === "list") return values.options.map((text, at) => [STYLES[1][at], text]);
  if (layout === "columns") return Object.entries(values);
  const list = values.input.slice("Which?\n".length, -"\nThink hard".length);
  const style = STYLES.find(([first]) => list.startsWith(`${mark.join(first)} `));
  const texts = style
    .slice(1)
    .reduce(
      (pieces, label) => [...pieces.slice(0, -1), ...pieces.at(-1).split(`${layout}${mark.join(label)} `)],
      [list.slice(mark.join(style[0]).length + 1)],
    );
  return texts.map((text, at) => [style[at], text]);
}

test("no reordering or relabelling makes the expected answer wrong, or open to a second reading", () => {
  let checked = 0;
  const property = fc.property(question, fc.nat(4), (asked, turn) => {
    const { on, texts, right, mark } = asked;
    const choice = choiceIn(on, Object.keys(on.values));
    const varied = choice ? [reordered(choice, turn, seeded(turn)), relabelled(choice, turn % 3)].filter(Boolean) : [];
    for (const each of varied) {
      checked++;
      const options = optionsOf(each, asked);
      const named = options.filter(([label, text]) =>
        [label, mark.join(label), text, `${mark.join(label)} ${text}`].includes(each.expected),
      );
      expect(named.map(([, text]) => text)).toEqual([texts[right]]);
      expect(options.map(([, text]) => text).sort()).toEqual(texts.toSorted());
      expect(each.values).not.toEqual(on.values);
      expect(texts.some((text) => /above|Both|these/.test(text))).toBe(false);
    }
  });
  fc.assert(property, { seed: 8, numRuns: 3000 });
  expect(checked).toBeGreaterThan(1000);
});

test("the right option goes to each other place in turn, and the answer with it", () => {
  const choice = choiceIn({ values: { q: "Capital? A) Oslo B) Rome C) Bern" }, expected: "(B)" }, ["q"]);
  expect([0, 1, 2].map((turn) => reordered(choice, turn, seeded(0))?.expected)).toEqual(["(C)", "(A)", undefined]);
  expect([0, 1, 2].map((turn) => relabelled(choice, turn))).toEqual([
    { values: { q: "Capital? 1) Oslo 2) Rome 3) Bern" }, expected: "(2)" },
    { values: { q: "Capital? a) Oslo b) Rome c) Bern" }, expected: "(b)" },
    { values: { q: "Capital? i) Oslo ii) Rome iii) Bern" }, expected: "(ii)" },
  ]);
});

test.each([
  ["Why is option B wrong?\nA) cost\nB) time", "A"],
  ["Pick\nA) cost\nB) same as A", "A"],
  ["Pick\n1. x\n2. y\n3. 1 and 2", "3"],
  ["Pick\n1) 2\n2) 1", "2"],
  ["Pick\nA) cost\nand more\nB) time", "A"],
  ["Steps\n1. mix\n2. bake", "a cake"],
])("%j with the answer %s is left alone", (q, expected) => {
  expect(choiceIn({ values: { q }, expected }, ["q"])).toBeUndefined();
});
