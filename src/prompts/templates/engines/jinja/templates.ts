import { evaluate } from "./evaluate";
import { captured, execute, type Frame, write } from "./execute";
import { callable } from "./globals";
import type { Loader } from "./loader";
import { attributeOf } from "./python/access";
import { spend } from "./python/limits";
import { Instance, isText, listOf, type PyValue, textOf, Undefined } from "./python/values";
import { JinjaScope } from "./scope";
import { type JinjaStatement, type JinjaStatementOf, statementsIn } from "./syntax/tree";

/** Whole templates, and the tags that join them: include, import, extends and block. */

export interface JinjaEnvironment {
  load: Loader;
  autoescape: boolean;
}

type Values = ReadonlyMap<string, PyValue>;

/** Renders a template, and then the one that it extends. The exports are what it sets and defines at its top level. */
export function renderTemplate(
  template: readonly JinjaStatement[],
  given: Values,
  environment: JinjaEnvironment,
): { text: string; exports: Values } {
  /** Each block's versions, from the child's to the furthest parent's. */
  const blocks = new Map<string, JinjaStatementOf<"block">[]>();
  const exports = new Map<string, PyValue>();
  const imported = new Set<string>();
  let top = new JinjaScope(template, given);
  let parent: readonly JinjaStatement[] | undefined;

  function register(body: readonly JinjaStatement[]): void {
    const own = statementsIn(body).filter((node) => node.type === "block");
    for (const block of own) {
      if (own.find(({ name }) => name === block.name) !== block)
        throw new Error(`there are two blocks "${block.name}"`);
      blocks.set(block.name, [...(blocks.get(block.name) ?? []), block]);
    }
  }

  function renderBlock(name: string, level: number, values: Values): PyValue {
    const versions = blocks.get(name) ?? [];
    const block = versions[level];
    if (!block) throw new Error(`the block "${name}" has no parent for super()`);
    if (block.required && versions.length === 1) throw new Error(`the required block "${name}" is not filled`);
    const scope = new JinjaScope(block.body, values);
    scope.assign("super", superOf(name, level + 1, values));
    scope.assign("self", self);
    return captured({ ...root, scope, muted: () => false, link: linkWith(values) }, (frame) =>
      execute(block.body, frame),
    );
  }

  function superOf(name: string, level: number, values: Values): PyValue {
    if (!blocks.get(name)?.[level]) return new Undefined(`the block "${name}" has no parent for super()`);
    return new Instance("block", {
      call: () => renderBlock(name, level, values),
      get: (attribute) => (attribute === "super" ? superOf(name, level + 1, values) : undefined),
    });
  }

  /** `ofBlock` holds what the enclosing block was given, which the blocks inside it get too. */
  function linkWith(ofBlock?: Values): Frame["link"] {
    return (node, frame) => {
      if (node.type === "block") {
        if (parent && frame.scope === top) return;
        const values = node.scoped ? frame.scope.visible() : (ofBlock ?? top.visible());
        return write(frame, textOf(renderBlock(node.name, 0, values)));
      }
      const optional = node.type === "include" && node.ignoreMissing;
      const other = firstOf(evaluate(node.value, frame), optional, environment.load);
      if (!other) return;
      if ("withContext" in node) {
        const module = renderTemplate(other, node.withContext ? frame.scope.visible() : new Map(), environment);
        if (node.type === "include") return write(frame, module.text);
        const value = new Instance("module", { get: (name) => module.exports.get(name) });
        for (const { exported, as } of node.names) {
          frame.scope.assign(as, exported === undefined ? value : attributeOf(value, exported));
          if (frame.scope === top) imported.add(as);
        }
        return;
      }
      if (parent || frame.scope !== top) throw new Error("{% extends %} must be at the top level, and only once");
      parent = other;
      register(other);
    };
  }

  const self = new Instance("template", {
    get: (name) => (blocks.has(name) ? callable(name, () => renderBlock(name, 0, top.visible())) : undefined),
  });
  const { autoescape } = environment;
  const root: Frame = { scope: top, autoescape, output: [], muted: () => parent !== undefined, link: linkWith() };

  register(template);
  const text = captured(root, (frame) => {
    for (let body: typeof parent = template; body; body = parent) {
      parent = undefined;
      top = new JinjaScope(body, top.visible());
      top.assign("self", self);
      spend(100);
      const jump = execute(body, { ...frame, scope: top });
      if (jump) return jump;
      for (const [name, value] of top.variables)
        if (!name.startsWith("_") && name !== "self" && !imported.has(name)) exports.set(name, value);
    }
    return undefined;
  });
  return { text: textOf(text), exports };
}

/** The template of a name, or the first that exists of a list of names. */
function firstOf(named: PyValue, optional: boolean, load: Loader): readonly JinjaStatement[] | undefined {
  if (named instanceof Undefined) named.fail();
  const names = (isText(named) ? [named] : listOf(named)).filter((name) => !(name instanceof Undefined)).map(textOf);
  for (const name of names) {
    const template = load(name);
    if (template) return template;
  }
  if (optional) return undefined;
  throw new Error(
    `there is no template "${names.join('" or "')}" in the prompt's folder, or above it in the repository`,
  );
}
