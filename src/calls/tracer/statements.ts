import { isPython } from "../../prompts/source-code/languages";
import type { SourceStatement } from "../syntax/tree";
import { boundBy } from "../syntax/tree";
import {
  ABSENT,
  choice,
  constant,
  type Guard,
  type LexicalScope,
  NULL,
  operation,
  type SymbolicValue,
} from "../values";
import { truthOf } from "../values/static";
import { assign } from "./assignments";
import { assuming, guarded, guardFor, withGuards } from "./guards";
import { runLoop } from "./loops";
import { observeValue } from "./observations";
import type { Tracer } from "./tracer";

/** Runs statements. The result of each is the condition under which it leaves its block early. */

interface Frame {
  tracer: Tracer;
  scope: LexicalScope;
  returns: { guards: readonly Guard[]; value: SymbolicValue }[];
  /** The guards under which the current loop was left by `break`. */
  breaks: (readonly Guard[])[];
}

const [STAYS, LEAVES] = [constant(false), constant(true)];

/** Runs a function's or a module's statements, and gives what they return. */
export function run(tracer: Tracer, statements: readonly SourceStatement[], scope: LexicalScope): SymbolicValue {
  const frame: Frame = { tracer, scope, returns: [], breaks: [] };
  const { guards } = tracer;
  block(frame, statements);
  // The last `return` is taken as unconditional: code that returns a value on one path seldom means to return none on
  // another.
  const last = frame.returns.pop()?.value ?? NULL;
  return frame.returns.reduceRight((rest, each) => guarded(each.guards, guards, each.value, rest), last);
}

function block(frame: Frame, statements: readonly SourceStatement[]): SymbolicValue {
  const { tracer } = frame;
  return withGuards(tracer, tracer.guards, () => {
    let leaves: SymbolicValue = STAYS;
    for (const statement of statements) {
      tracer.fuel--;
      const returned = frame.returns.length;
      const exit = step(frame, statement);
      if (exit === LEAVES) return LEAVES;
      if (exit === STAYS) continue;
      leaves = leaves === STAYS ? exit : choice(leaves, leaves, exit);
      tracer.guards = [...tracer.guards, { ...guardFor(exit, false), passed: frame.returns.length > returned }];
    }
    return leaves;
  });
}

/** Runs a nested block. In JavaScript, its declarations shadow outer variables only until the block ends. */
function nested(frame: Frame, statements: readonly SourceStatement[]): SymbolicValue {
  const { names, file } = frame.scope;
  const declared = statements.filter(
    (each) => each.kind === "expression" && each.value.kind === "assignment" && each.value.declares && !isPython(file),
  );
  const hidden = declared.flatMap((each) => boundBy(each)?.name ?? []).map((name) => [name, names.get(name)] as const);
  const leaves = block(frame, statements);
  for (const [name, value] of hidden) if (value) names.set(name, value);
  return leaves;
}

function step(frame: Frame, statement: SourceStatement): SymbolicValue {
  const { tracer, scope } = frame;
  switch (statement.kind) {
    case "expression":
      tracer.evaluate(statement.value, scope);
      return STAYS;
    case "if":
      return branch(frame, statement);
    case "loop":
      runLoop(tracer, statement, scope, () => {
        const inner = { ...frame, breaks: [] };
        nested(inner, statement.body);
        return inner.breaks;
      });
      return STAYS;
    case "break":
      frame.breaks.push(tracer.guards);
      return LEAVES;
    case "outer":
      scope.outer = [...(scope.outer ?? []), ...statement.names];
      return STAYS;
    case "return": {
      const value = statement.value ? tracer.evaluate(statement.value, scope) : NULL;
      observeValue(tracer, value);
      frame.returns.push({ guards: tracer.guards, value });
      return LEAVES;
    }
    case "delete":
      if (statement.place.kind === "member")
        assign(tracer, { kind: "place", place: statement.place }, ABSENT, scope, false);
      return STAYS;
    case "import-all":
      scope.stars.push(statement.from);
      return STAYS;
    case "field":
      return STAYS;
    default:
      return LEAVES;
  }
}

function branch(frame: Frame, { test: written, yes, no }: Extract<SourceStatement, { kind: "if" }>): SymbolicValue {
  const { tracer, scope } = frame;
  const raises = (statements: readonly SourceStatement[]): boolean => statements.at(-1)?.kind === "raise";
  // A branch that raises sends no request, so only the other branch is run.
  if (raises(yes) !== raises(no)) {
    const holds = truthOf(tracer.evaluate(written, scope), tracer.guards);
    return holds === raises(yes) ? LEAVES : nested(frame, raises(yes) ? no : yes);
  }
  const test = tracer.evaluate(written, scope);
  const holds = truthOf(test, tracer.guards);
  if (holds !== undefined) return nested(frame, holds ? yes : no);
  const ifYes = assuming(tracer, test, true, () => nested(frame, yes));
  const ifNo = assuming(tracer, test, false, () => nested(frame, no));
  if (ifYes === LEAVES && ifNo === STAYS) return test;
  return ifYes === STAYS && ifNo === LEAVES
    ? operation("not", [test], isPython(scope.file))
    : choice(test, ifYes, ifNo);
}
