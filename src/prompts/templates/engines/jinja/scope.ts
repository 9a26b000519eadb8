import { GLOBALS } from "./globals";
import { Instance, listOf, type PyValue, Undefined } from "./python/values";
import { assignedBy, expressionsOf, type JinjaStatement, type JinjaTarget, namesIn, statementsIn } from "./syntax/tree";

interface Names {
  /** Read or assigned in the body itself, outside the loops, macros and blocks in it. */
  own: Set<string>;
  /** The names in `own` that the body assigns, outside any condition, before it reads them. */
  assignedFirst: Set<string>;
  /** Read at any depth. */
  read: Set<string>;
}

const analysed = new WeakMap<readonly JinjaStatement[], Names>();

export function namesUsedIn(body: readonly JinjaStatement[]): Names {
  const known = analysed.get(body);
  if (known) return known;
  const read = new Set(statementsIn(body).flatMap(expressionsOf).flatMap(namesIn));
  const names: Names = { own: new Set(), assignedFirst: new Set(), read };
  const visit = (node: JinjaStatement, conditional: boolean): void => {
    const outer = node.type === "for" ? [node.items] : node.type === "callBlock" ? [node.call] : expressionsOf(node);
    if (node.type !== "macro") for (const name of outer.flatMap(namesIn)) names.own.add(name);
    for (const name of assignedBy(node)) {
      if (!conditional && !names.own.has(name)) names.assignedFirst.add(name);
      names.own.add(name);
    }
    if (node.type === "if") for (const inner of [...node.body, ...node.otherwise]) visit(inner, true);
  };
  for (const node of body) visit(node, false);
  analysed.set(body, names);
  return names;
}

/** The variables of a template's top level, a macro's call, a block or one turn of a loop. */
export class JinjaScope {
  readonly variables = new Map<string, PyValue>();
  private readonly names: Names;

  constructor(
    body: readonly JinjaStatement[],
    /** The enclosing scope in the same template, or else the values that the template or block was given. */
    private readonly outer: JinjaScope | ReadonlyMap<string, PyValue>,
  ) {
    this.names = namesUsedIn(body);
  }

  lookUp(name: string): PyValue {
    const value = this.find(name);
    return value === undefined ? new Undefined(`"${name}" is undefined`) : value;
  }

  private find(name: string): PyValue | undefined {
    if (this.variables.has(name)) return this.variables.get(name);
    // In Jinja2 a name that is assigned further down hides the given value from the loops and macros above.
    if (this.names.assignedFirst.has(name) && !(this.outer instanceof JinjaScope && this.outer.uses(name)))
      return undefined;
    if (this.outer instanceof JinjaScope) return this.outer.find(name);
    return this.outer.has(name) ? this.outer.get(name) : GLOBALS.get(name);
  }

  private uses(name: string): boolean {
    return (
      this.names.own.has(name) ||
      this.variables.has(name) ||
      (this.outer instanceof JinjaScope && this.outer.uses(name))
    );
  }

  /** Every value that can be seen from here, for an included template or a block. */
  visible(): Map<string, PyValue> {
    return new Map([...(this.outer instanceof JinjaScope ? this.outer.visible() : this.outer), ...this.variables]);
  }

  assign(target: JinjaTarget, value: PyValue): void {
    if (typeof target === "string") this.variables.set(target, value);
    else if (Array.isArray(target)) {
      const items = listOf(value);
      if (items.length !== target.length)
        throw new Error(`expected ${target.length} values to unpack but got ${items.length}`);
      for (const [at, inner] of target.entries()) this.assign(inner, items[at] ?? null);
    } else {
      const holder = this.lookUp(target.namespace);
      if (!(holder instanceof Instance && holder.members.set))
        throw new Error(`"${target.namespace}" is not a namespace(), so its "${target.attribute}" cannot be set`);
      holder.members.set(target.attribute, value);
    }
  }
}
