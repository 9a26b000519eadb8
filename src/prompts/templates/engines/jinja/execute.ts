import { callWith, type ExpressionContext, evaluate, invoke } from "./evaluate";
import { applyFilter } from "./filters";
import { Loop } from "./loop";
import { macroOf } from "./macro";
import { spend, spendOnText } from "./python/limits";
import { escaped, str } from "./python/print";
import { iterate, Markup, type PyValue, textOf, truthOf } from "./python/values";
import { JinjaScope, namesUsedIn } from "./scope";
import { type JinjaStatement, type JinjaStatementOf, statementsIn } from "./syntax/tree";

/** The tags that reach other templates, or the blocks of other templates. */
export type Linking = JinjaStatementOf<"block" | "extends" | "include" | "import">;

export interface Frame extends ExpressionContext {
  output: string[];
  /** Whether text and printed values are dropped, as they are at a template's top level after `{% extends %}`. */
  muted(): boolean;
  link(node: Linking, frame: Frame): void;
}

type Jump = "break" | "continue" | undefined;

export function execute(body: readonly JinjaStatement[], frame: Frame): Jump {
  for (const node of body) {
    const jump = step(node, frame);
    if (jump) return jump;
  }
  return undefined;
}

export function write({ output }: Frame, text: string): void {
  spendOnText(text.length);
  output.push(text);
}

/** What `run` writes, as a value. With autoescape it has been escaped, and so is safe. */
export function captured(frame: Frame, run: (frame: Frame) => Jump): PyValue {
  const output: string[] = [];
  const jump = run({ ...frame, output });
  if (jump) throw new Error(`{% ${jump} %} is supported only directly in a loop or its conditions`);
  spendOnText(output.reduce((length, text) => length + text.length, 0));
  return frame.autoescape ? new Markup(output.join("")) : output.join("");
}

const never = (): boolean => false;

function step(node: JinjaStatement, frame: Frame): Jump {
  const { scope } = frame;
  spend();
  switch (node.type) {
    case "text":
      if (!frame.muted()) write(frame, node.text);
      return;
    case "print":
      if (!frame.muted()) write(frame, (frame.autoescape ? escaped : str)(evaluate(node.value, frame)));
      return;
    case "do":
      evaluate(node.value, frame);
      return;
    case "if":
      return execute(truthOf(evaluate(node.test, frame)) ? node.body : node.otherwise, frame);
    case "for":
      return loop(node, evaluate(node.items, frame), frame, 0);
    case "break":
    case "continue":
      return node.type;
    case "set":
      scope.assign(node.target, evaluate(node.value, frame));
      return;
    case "capture":
      capture(node, frame);
      return;
    case "with": {
      const inner = new JinjaScope(node.body, scope);
      for (const [target, value] of node.bindings) inner.assign(target, evaluate(value, frame));
      return execute(node.body, { ...frame, scope: inner });
    }
    case "macro":
    case "callBlock": {
      const macro = macroOf(node, frame, (inner) =>
        captured({ ...frame, scope: inner, muted: never }, (called) => execute(node.body, called)),
      );
      if (node.type === "macro") scope.assign(node.name, macro);
      else {
        const [callee, call] = [evaluate(node.call.operand, frame), callWith(node.call.args, frame)];
        call.named.set("caller", macro);
        write(frame, textOf(invoke(callee, call)));
      }
      return;
    }
    default:
      frame.link(node, frame);
      return;
  }
}

function capture({ target, filters, body }: JinjaStatementOf<"capture">, frame: Frame): void {
  const inner = { ...frame, scope: new JinjaScope(body, frame.scope), muted: target ? never : frame.muted };
  const value = filters.reduce(
    (text, { name, args }) => applyFilter(name, text, callWith(args, inner)),
    captured(inner, (capturing) => execute(body, capturing)),
  );
  if (target) frame.scope.assign(target, frame.autoescape ? new Markup(str(value)) : value);
  else write(frame, textOf(value));
}

function* passing({ target, test }: JinjaStatementOf<"for">, items: PyValue, frame: Frame): Iterator<PyValue> {
  for (const item of iterate(items)) {
    spend();
    if (test) {
      const scope = new JinjaScope(NO_STATEMENTS, frame.scope);
      scope.assign(target, item);
      if (!truthOf(evaluate(test, { ...frame, scope }))) continue;
    }
    yield item;
  }
}

const NO_STATEMENTS: readonly JinjaStatement[] = [];

function loop(node: JinjaStatementOf<"for">, items: PyValue, frame: Frame, depth: number): Jump {
  const state = new Loop(passing(node, items, frame), depth, Array.isArray(items) && !node.test ? items : undefined);
  const recurse = (inner: PyValue): PyValue => captured(frame, (capturing) => loop(node, inner, capturing, depth + 1));
  const variable = state.variable(node.recursive ? recurse : undefined);
  // Jinja2 makes `loop` only for a body that may need it, so an included template does not always have it.
  const needed =
    node.recursive ||
    namesUsedIn(node.body).read.has("loop") ||
    statementsIn(node.body).some((inner) => inner.type === "block" && inner.scoped);
  let finishedOne = false;
  for (let item = state.advance(); item !== undefined; item = state.advance()) {
    const scope = new JinjaScope(node.body, frame.scope);
    scope.assign(node.target, item);
    if (needed) scope.assign("loop", variable);
    const jump = execute(node.body, { ...frame, scope });
    if (jump === "break") break;
    finishedOne ||= !jump;
  }
  return finishedOne
    ? undefined
    : execute(node.otherwise, { ...frame, scope: new JinjaScope(node.otherwise, frame.scope) });
}
