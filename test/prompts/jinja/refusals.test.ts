import { symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { jinja } from "../../../src/prompts/templates/engines/jinja";
import { folderWith } from "../../support/project";

const render = (template, folder = ".") =>
  jinja(template, { folder, mark: () => "" })({ text: "a", list: [1], order: { items: [1] } });

test.each([
  ["{% trans %}Hi{% endtrans %}", "the tag {% trans %} is not supported"],
  ["{{ list | random }}", 'the filter "random" is not supported'],
  ["{{ text is palindrome }}", 'the test "palindrome" is not supported'],
  ["{{ text.swapcase() }}", 'the attribute "swapcase" of str is not supported'],
  ["{{ '%c' % 65 }}", 'the format "%c" is not supported'],
  ["{{ today() }}", '"today" is undefined'],
  ["{{ nobody.name }}", '"nobody" is undefined'],
  ["{{ order.items }}", "would print a Python object here, the method items()"],
  ["{{ list | map('string') }}", 'add "| list"'],
  ["a\n\n{% if text %}{% endfor %}", "{% endfor %} comes before {% endif %}, in line 3"],
  ["a\n{{ text", "{{ is not closed, in line 2"],
])("%j is refused by name", (template, message) => {
  expect(() => render(template)).toThrow(message);
});

test("a template reaches nothing of JavaScript", () => {
  const probes = ["text.constructor", "list.length", "order.toString", "range.constructor", "constructor", "process"];
  expect(render(probes.map((probe) => `{{ ${probe} is defined }}`).join(" "))).toBe(
    probes.map(() => "False").join(" "),
  );
  expect(() => render("{{ order.__proto__ }}")).toThrow('"__proto__" of dict is not supported');
  expect(() => render("{{ text | constructor }}")).toThrow('the filter "constructor" is not supported');
});

test.each([
  ["{% for a in range(10 ** 9) %}{% endfor %}", "steps"],
  ["{% for a in list %}{% do list.extend([a] * 99) %}{% endfor %}", "steps"],
  ["{% set ns = namespace(s='ab') %}{% for a in range(99) %}{% set ns.s = ns.s + ns.s %}{% endfor %}", "characters"],
  ["{{ text * 10 ** 9 }}", "characters"],
  ["{{ 9 ** (9 ** 9) }}", "too large"],
  ["{% macro again() %}{{ again() }}{% endmacro %}{{ again() }}", "without end"],
])("%j is stopped", (template, message) => {
  expect(() => render(template)).toThrow(message);
});

test("a template includes files of its own repository, and no others", () => {
  const folder = folderWith({
    "private.txt": "outside",
    "app/.git/HEAD": "",
    "app/shared/tone.j2": "kind",
    "app/prompts/a.j2": "",
  });
  symlinkSync(folder.path("private.txt"), folder.path("app/prompts/link.j2"));
  const including = (name) => () => render(`{% include ${JSON.stringify(name)} %}`, folder.path("app/prompts"));
  expect(including("shared/tone.j2")()).toBe("kind");
  expect(including("../../private.txt")).toThrow('with ".." in its name');
  expect(including("private.txt")).toThrow("there is no template");
  expect(including(folder.path("private.txt"))).toThrow("there is no template");
  expect(including("link.j2")).toThrow("outside the project");
});
