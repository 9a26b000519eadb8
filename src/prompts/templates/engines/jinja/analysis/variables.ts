import { type Loader, loaderFor } from "../loader";
import { parse } from "../syntax/parser";
import {
  assignedBy,
  expressionsOf,
  type JinjaExpression,
  type JinjaStatement,
  type JinjaStatementOf,
  type JinjaTarget,
  namesOf,
  statementsIn,
} from "../syntax/tree";
import { namesFor } from "./included";
import { type OperandUsage, operandsUsed } from "./usage";

/** The values that a Jinja template takes from outside, found without rendering it. */
export interface TemplateVariables {
  /**
   * Each place where a variable is read. In an included file, the offset is that of the tag which includes the file.
   */
  reads: { name: string; offset: number; required: boolean }[];
  usages: ReadonlyMap<string, ReadonlySet<OperandUsage>>;
  /** The template includes another whose name cannot be determined, so the other's variables are missing here. */
  incomplete: boolean;
}

interface ReadContext {
  /** The names that are certain to be assigned here, and those that a condition may have assigned. */
  bound: Set<string>;
  maybeBound: Set<string>;
  /** The names that are bound at the template's top level, which are all that a block sees. */
  top: ReadonlySet<string>;
  /** This point is reached only under a condition, in a loop or in a macro. */
  optional: boolean;
  /** The chain of included templates that leads here. `offset` is where the prompt names the first of them. */
  through: readonly string[];
  offset?: number;
}

/** Throws if the text is not Jinja. With a folder, it follows includes, imports and parents. */
export function variablesOf(text: string, folder?: string): TemplateVariables {
  const load: Loader = folder === undefined ? () => undefined : loaderFor(folder);
  const reads: TemplateVariables["reads"] = [];
  /** A local variable is kept under `as NAME`, which is also the usage of a value that is given to it. */
  const usages = new Map<string, Set<OperandUsage>>();
  const macros = new Map<string, string[]>();
  const blocks = new Set<string>();
  const followed = new Set<string>();
  let incomplete = false;

  function read(node: JinjaExpression, usage: OperandUsage, context: ReadContext): void {
    if (node.type !== "name") {
      for (const operand of operandsUsed(node, usage, (macro) => macros.get(macro) ?? []))
        read(operand.node, operand.usage, operand.optional ? { ...context, optional: true } : context);
      return;
    }
    const { name } = node;
    const [local, maybeBound] = [context.bound.has(name), context.maybeBound.has(name)];
    for (const key of local ? [`as ${name}`] : maybeBound ? [name, `as ${name}`] : [name])
      usages.set(key, (usages.get(key) ?? new Set()).add(usage));
    if (!local) reads.push({ name, offset: context.offset ?? node.offset, required: !context.optional && !maybeBound });
  }

  function inner(context: ReadContext, names: string[], optional = true): ReadContext {
    const bound = new Set([...context.bound, ...names]);
    return { ...context, bound, maybeBound: new Set(context.maybeBound), optional: context.optional || optional };
  }

  function walk(body: readonly JinjaStatement[], context: ReadContext): void {
    for (const node of body) {
      visit(node, context);
      for (const name of assignedBy(node)) context.bound.add(name);
    }
  }

  function visit(node: JinjaStatement, context: ReadContext): void {
    const aside = { ...context, optional: true };
    const given = (target: JinjaTarget): OperandUsage => (typeof target === "string" ? `as ${target}` : "structure");
    if (node.type === "print") read(node.value, "printed", context);
    else if (node.type === "set") read(node.value, given(node.target), aside);
    else if (node.type === "if") {
      read(node.test, "tested", aside);
      const [yes, no] = [inner(context, []), inner(context, [])];
      walk(node.body, yes);
      walk(node.otherwise, no);
      for (const name of [yes, no].flatMap(({ bound, maybeBound }) => [...bound, ...maybeBound]))
        (yes.bound.has(name) && no.bound.has(name) ? context.bound : context.maybeBound).add(name);
    } else if (node.type === "for") {
      read(node.items, "looped", context);
      if (node.test) read(node.test, "tested", inner(context, namesOf(node.target)));
      walk(node.body, inner(context, [...namesOf(node.target), "loop"]));
      walk(node.otherwise, inner(context, []));
    } else if (node.type === "with") {
      for (const [target, value] of node.bindings) read(value, given(target), aside);
      const names = node.bindings.flatMap(([target]) => namesOf(target));
      walk(node.body, inner(context, names));
    } else if (node.type === "block") {
      // A block that a child template has filled may never be rendered.
      const seen = node.scoped ? context : { ...context, bound: new Set(context.top) };
      const filled = blocks.has(node.name);
      blocks.add(node.name);
      walk(node.body, inner(seen, ["super", "self"], filled));
    } else {
      const parameters = "parameters" in node ? node.parameters.map(({ name }) => name) : undefined;
      for (const expression of expressionsOf(node)) read(expression, "other", aside);
      if ("body" in node)
        walk(node.body, inner(context, parameters ? [...parameters, "caller", "varargs", "kwargs"] : []));
      if (node.type === "include" || node.type === "import" || node.type === "extends") follow(node, context);
    }
  }

  function follow(node: JinjaStatementOf<"include" | "import" | "extends">, context: ReadContext): void {
    const names = namesFor(node.value, folder);
    incomplete ||= names === undefined;
    for (const name of names ?? []) {
      const offset = context.offset ?? node.offset;
      const optional = node.type === "import" || node.value.type !== "literal";
      const there = { ...inner(context, [], optional), offset, through: [...context.through, name] };
      // Each template is followed once for each context, or files that include each other twice would take for ever.
      const way = JSON.stringify([name, node.type, offset, there.optional, [...there.bound]]);
      const body = context.through.includes(name) || followed.has(way) ? undefined : attempt(() => load(name));
      followed.add(way);
      if (!body) continue;
      const before = reads.length;
      walkTemplate(body, there);
      if ("withContext" in node && !node.withContext) reads.length = before;
    }
  }

  function walkTemplate(body: readonly JinjaStatement[], context: ReadContext): void {
    const all = statementsIn(body);
    for (const node of all) {
      if (node.type === "macro")
        macros.set(
          node.name,
          node.parameters.map(({ name }) => name),
        );
    }
    const top = { ...context, top: context.bound };
    context.bound.add("self");
    const parent = body.find((node) => node.type === "extends");
    if (!parent) {
      walk(body, top);
      return;
    }
    // A child's blocks are rendered by its parent, which may have set variables for them.
    for (const name of namesFor(parent.value, folder) ?? [])
      for (const set of (attempt(() => load(name)) ?? []).flatMap(assignedBy)) top.maybeBound.add(set);
    const isBlock = (node: JinjaStatement): boolean => node.type === "block";
    walk([...body.filter((node) => !isBlock(node) && node !== parent), ...body.filter(isBlock), parent], top);
  }

  walkTemplate(parse(text), { bound: new Set(), maybeBound: new Set(), top: new Set(), optional: false, through: [] });
  return { reads, usages: new Map(reads.map(({ name }) => [name, withAliases(name, usages)])), incomplete };
}

/** A file that cannot be read has no variables. Rendering says what is wrong with it. */
function attempt<Result>(run: () => Result): Result | undefined {
  try {
    return run();
  } catch {
    return undefined;
  }
}

/** A variable's usages, with those of every local variable that it is given to. */
function withAliases(name: string, usages: ReadonlyMap<string, ReadonlySet<OperandUsage>>): Set<OperandUsage> {
  const all = new Set(usages.get(name));
  for (const usage of all) if (usage.startsWith("as ")) for (const more of usages.get(usage) ?? []) all.add(more);
  return all;
}
