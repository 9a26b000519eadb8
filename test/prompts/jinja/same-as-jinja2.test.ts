import fc from "fast-check";
import { expect, test } from "vitest";
import { jinja } from "../../../src/prompts/templates/engines/jinja";
import { referencesIn, tagsIn } from "../../../src/prompts/templates/tags";
import { folderWith } from "../../support/project";
import { inJinja2 } from "./reference";
import { expressions, options, spacing, statements, values } from "./templates";

const SEED = Number(process.env.JINJA_SEED ?? 1);
const RUNS = Number(process.env.JINJA_RUNS ?? 300);
const REFUSAL = /is not supported|would print a Python object/;

function ours({ template, values = {}, options }, folder = ".") {
  try {
    return { text: jinja(template, { folder, mark: () => "", options })(values) };
  } catch (error) {
    return { error: error.message };
  }
}

test.each([
  ["expressions", expressions],
  ["statements", statements],
  ["white space", spacing],
])("generated %s render as in Jinja2, or are refused by name", async (_, template) => {
  // One Python process renders them all, which is why they are sampled and not shrunk.
  const examples = fc.sample(fc.record({ template, values, options }), { seed: SEED, numRuns: RUNS });
  const results = (await inJinja2(examples)).map((theirs, at) => ({
    ...examples[at],
    theirs,
    ours: ours(examples[at]),
  }));
  const differing = results.filter(({ theirs, ours }) => theirs.text !== ours.text && !REFUSAL.test(ours.error));
  expect(differing.sort((a, b) => a.template.length - b.template.length).slice(0, 3)).toEqual([]);

  const rendered = results.filter(({ ours }) => ours.text !== undefined);
  expect(rendered.length).toBeGreaterThan(RUNS * 0.75);
  for (const example of rendered) {
    const { template, values, theirs } = example;
    const references = referencesIn(template, { engine: "jinja" });
    const names = references.map(({ name }) => name);
    // Every value that matters is named, and so is every tag.
    const named = Object.fromEntries(Object.entries(values).filter(([name]) => names.includes(name)));
    expect(ours({ ...example, values: named }).text, template).toBe(theirs.text);
    const required = references.flatMap((each) => (each.required ? each.name : []));
    expect(theirs.undeclared, template).toEqual(expect.arrayContaining(required));
    const untagged = tagsIn(template, "jinja").reduce((rest, { token }) => rest.replace(token, " "), template);
    expect(untagged, template).not.toMatch(/\{[{%#]|%\}/);
  }
});

test("a template's variables are those that Jinja2 finds undeclared", async () => {
  const templates = [
    "{% for k, v in table.items() if v > least %}{{ k }}{{ loop.index }}{% else %}{{ k2 }}{% endfor %}{{ v }}",
    "{% set a = a | default(b) %}{{ a }}{% set c %}{{ d }}{% endset %}{{ c }}",
    "{% macro m(p, q=fallback) %}{{ p }}{{ q }}{{ outer }}{{ caller() }}{% endmacro %}{% call m(arg) %}{{ p }}{% endcall %}",
    "{{ role }}{{ history }}{{ json }}{{ each ~ '{{ no }}' }}{# {{ nor }} #}{% raw %}{{ this }}{% endraw %}",
    "{% if x is divisibleby n %}{% set y = 1 %}{% endif %}{{ y }}{{ {'k': {'j': z}} | tojson(indent=i) }}",
    "{% with a = b %}{{ a }}{% endwith %}{% set ns = namespace(n=start) %}{% for i in range(3) %}{{ ns.n }}{% endfor %}",
  ];
  const values = { table: {}, x: 1, n: 1, z: 1, i: 1 };
  const theirs = await inJinja2(templates.map((template) => ({ template, values })));
  const found = templates.map((template) => [...new Set(referencesIn(template).map(({ name }) => name))].sort());
  expect(found).toEqual(theirs.map(({ undeclared }) => undeclared));
});

test("corners that no generated template reaches render as in Jinja2", async () => {
  const examples = [
    "{% set e = {} %}{% set keys = e.keys() %}{% do e.update(a=1) %}{{ keys }}",
    "{% set l = [1, 2] %}{% for i in l %}{{ loop.length }}{{ loop is iterable }}{% do l.pop() %}{% endfor %}",
    "{% set odd = [1, 2, 3] | select('odd') %}{{ odd | first }}{{ odd | list }}{{ odd | list }}",
    "{% set c = cycler('a', 'b') %}{{ c.next() }}{{ c.current }}{% set j = joiner('|') %}{{ j() }}x{{ j() }}",
    "{{ 'ǆa' | capitalize }} {{ 'ßa'.title() }} {{ -2 ** 2 }} {{ 2 ** 3 ** 2 }} {{ 10 ** 20 }} {{ 1e16 }}",
  ].map((template) => ({ template }));
  const theirs = await inJinja2(examples);
  expect(examples.map((example) => ours(example))).toEqual(theirs.map(({ text }) => ({ text })));
});

const FILES = {
  "base.j2":
    "{% set sign = 'Bye' %}<{% block head %}H{{ a }}{% endblock %}|{% block body %}B{% block inner %}I{% endblock %}{% endblock %}>\n",
  "middle.j2": "{% extends 'base.j2' %}{% block head %}M{{ super() }}{% endblock head %}",
  "needs.j2": "{% block body required %}{% endblock %}",
  "parts/row.j2": "[{{ item }}{{ a }}{{ loop is defined }}]{% set a = 'inner' %}\n",
  "lib.j2":
    "{% set tone = 'kind' %}{% set _own = 1 %}{% macro hi(who) %}Hi {{ who }}{{ a }}{{ tone }}{% endmacro %}text",
  "tree.j2": "{{ depth }}{% if depth < 3 %}{% set depth = depth + 1 %}{% include 'tree.j2' %}{% endif %}",
};

test("includes, imports and parents work as in Jinja2, and their variables are found", async () => {
  const examples = [
    "{% for item in items %}{% include 'parts/row.j2' %}{% endfor %}{{ a }}",
    "{% for item in items %}{{ loop.index }}{% include 'parts/' ~ kind ~ '.j2' %}{% endfor %}",
    "{% include 'parts/row.j2' without context %}{% include 'gone.j2' ignore missing %}{% include ['gone.j2', 'lib.j2'] %}",
    "{% include 'parts/row.j2' %}{% set a = 2 %}{% include 'parts/row.j2' %}{% include 'tree.j2' %}",
    "{% import 'lib.j2' as lib %}{{ lib.hi(kind) }}{{ lib.tone }}{{ lib._own }}{{ lib.nothing }}",
    "{% from 'lib.j2' import hi as greet, tone with context %}{{ greet(tone) }}",
    "before {% extends 'base.j2' %} dropped {% set b = 2 %}{% block inner %}{{ b }}{{ sign }}{{ kind }}{% endblock %}",
    "{% extends 'middle.j2' %}{% block head %}C{{ super() }}{{ super.super() }}{% endblock %}{% block body %}{{ self.head() }}{% endblock %}",
    "{% if a %}{% extends 'base.j2' %}{% endif %}x{% block head %}own{% endblock %}",
    "{% extends 'needs.j2' %}{% block body %}filled{% endblock %}",
    "{% for a in items %}{% block one %}{{ a }}{% endblock %}{% block two scoped %}{{ a }}{{ loop.index }}{% endblock %}{% endfor %}",
  ].flatMap((template) =>
    [{}, { autoescape: true, keepTrailingNewline: true }].map((options) => ({
      template,
      options,
      files: FILES,
      values: { a: "<A>", items: [1, 2], kind: "row", depth: 1 },
    })),
  );
  const folder = folderWith(FILES).path(".");
  const rendered = examples.map((example) => {
    const names = referencesIn(example.template, { engine: "jinja", folder }).map(({ name }) => name);
    const values = Object.fromEntries(Object.entries(example.values).filter(([name]) => names.includes(name)));
    return ours({ ...example, values }, folder);
  });
  expect(rendered).toEqual((await inJinja2(examples)).map(({ text }) => ({ text: text ?? "Jinja2 fails" })));
});
