import { TokenCursor } from "./cursor";
import { disjunction, expression, expressionList, filterCall } from "./expressions";
import { type JinjaOptions, tokenize } from "./lexer";
import type { FilterCall, JinjaExpression, JinjaStatement, JinjaTarget, Macro } from "./tree";

/** Parses a template, or throws a syntax error with its line. */
export function parse(source: string, options?: JinjaOptions): JinjaStatement[] {
  return bodyUntil(new TokenCursor(tokenize(source, options), source), []);
}

/** Statements up to one of these tags, whose name is the cursor's next token afterwards. */
function bodyUntil(cursor: TokenCursor, ends: string[]): JinjaStatement[] {
  const body: JinjaStatement[] = [];
  while (cursor.peek().type !== "end") {
    const { type, value, offset } = cursor.next();
    if (type === "text") body.push({ type, text: value });
    else if (value === "{{") {
      body.push({ type: "print", value: expressionList(cursor), offset });
      cursor.expect("}}");
    } else if (ends.some((end) => cursor.sees(end))) return body;
    else {
      body.push(statement(cursor, offset, ends.at(-1)));
      cursor.expect("%}");
    }
  }
  return ends.length > 0 ? cursor.fail(`{% ${ends.at(-1)} %} is missing`) : body;
}

/** Ends the opening tag, and reads the statements that it holds. */
function inner(cursor: TokenCursor, ...ends: string[]): JinjaStatement[] {
  cursor.skip(":");
  cursor.expect("%}");
  return bodyUntil(cursor, ends);
}

function closedBy(cursor: TokenCursor, end: string): JinjaStatement[] {
  const body = inner(cursor, end);
  cursor.expect(end);
  return body;
}

function statement(cursor: TokenCursor, offset: number, awaited: string | undefined): JinjaStatement {
  const tag = cursor.name();
  switch (tag) {
    case "if":
      return condition(cursor);
    case "for":
      return loop(cursor);
    case "break":
    case "continue":
      return { type: tag };
    case "do":
    case "print":
    case "extends":
      return { type: tag, value: tag === "do" ? expressionList(cursor) : expression(cursor), offset };
    case "set": {
      const target = targets(cursor);
      if (cursor.skip("=")) return { type: "set", target, value: expressionList(cursor) };
      return { type: "capture", target, filters: filters(cursor), body: closedBy(cursor, "endset") };
    }
    case "filter":
      return {
        type: "capture",
        filters: [filterCall(cursor), ...filters(cursor)],
        body: closedBy(cursor, "endfilter"),
      };
    case "with":
      return { type: "with", bindings: bindings(cursor), body: closedBy(cursor, "endwith") };
    case "macro":
      return { type: "macro", name: cursor.name(), parameters: parameters(cursor), body: closedBy(cursor, "endmacro") };
    case "call":
      return callBlock(cursor);
    case "block":
      return block(cursor);
    case "include": {
      const [value, ignoreMissing] = [expression(cursor), cursor.skip("ignore", "missing")];
      return { type: "include", value, offset, ignoreMissing, withContext: context(cursor) ?? true };
    }
    case "import":
    case "from": {
      const value = expression(cursor);
      cursor.expect(tag === "from" ? "import" : "as");
      const names = tag === "from" ? importedNames(cursor) : [{ as: cursor.name() }];
      return { type: "import", value, offset, names, withContext: context(cursor) ?? false };
    }
    default:
      if (!/^(?:end|el(?:se|if)$)/.test(tag)) return cursor.fail(`the tag {% ${tag} %} is not supported`);
      return cursor.fail(`{% ${tag} %} ${awaited ? `comes before {% ${awaited} %}` : "has no opening tag"}`);
  }
}

function condition(cursor: TokenCursor): JinjaStatement {
  const test = expressionList(cursor, disjunction);
  const body = inner(cursor, "elif", "else", "endif");
  const end = cursor.name();
  if (end === "elif") return { type: "if", test, body, otherwise: [condition(cursor)] };
  return { type: "if", test, body, otherwise: end === "else" ? closedBy(cursor, "endif") : [] };
}

function loop(cursor: TokenCursor): JinjaStatement {
  const target = targets(cursor);
  cursor.expect("in");
  const items = expressionList(cursor, disjunction);
  const test = cursor.skip("if") ? expression(cursor) : undefined;
  const recursive = cursor.skip("recursive");
  const body = inner(cursor, "else", "endfor");
  const otherwise = cursor.name() === "else" ? closedBy(cursor, "endfor") : [];
  return { type: "for", target, items, test, recursive, body, otherwise };
}

function targets(cursor: TokenCursor): JinjaTarget {
  const one = (): JinjaTarget => {
    if (cursor.skip("(")) {
      const nested = targets(cursor);
      cursor.expect(")");
      return nested;
    }
    const name = cursor.name();
    return cursor.skip(".") ? { namespace: name, attribute: cursor.name() } : name;
  };
  const first = one();
  if (!cursor.sees(",")) return first;
  const all = [first];
  while (cursor.skip(",") && !cursor.sees(")")) all.push(one());
  return all;
}

function filters(cursor: TokenCursor): FilterCall[] {
  const calls: FilterCall[] = [];
  while (cursor.skip("|")) calls.push(filterCall(cursor));
  return calls;
}

function bindings(cursor: TokenCursor): [JinjaTarget, JinjaExpression][] {
  const all: [JinjaTarget, JinjaExpression][] = [];
  while (!cursor.sees("%}")) {
    if (all.length > 0) cursor.expect(",");
    const target = targets(cursor);
    cursor.expect("=");
    all.push([target, expression(cursor)]);
  }
  return all;
}

function parameters(cursor: TokenCursor): Macro["parameters"] {
  cursor.expect("(");
  return cursor.listUntil(")", () => ({
    name: cursor.name(),
    fallback: cursor.skip("=") ? expression(cursor) : undefined,
  }));
}

function callBlock(cursor: TokenCursor): JinjaStatement {
  const declared = cursor.sees("(") ? parameters(cursor) : [];
  const call = expression(cursor);
  if (call.type !== "call") return cursor.fail("{% call %} needs a call of a macro");
  return { type: "callBlock", name: "caller", parameters: declared, call, body: closedBy(cursor, "endcall") };
}

function block(cursor: TokenCursor): JinjaStatement {
  const [name, scoped, required] = [cursor.name(), cursor.skip("scoped"), cursor.skip("required")];
  const body = closedBy(cursor, "endblock");
  cursor.skip(name);
  return { type: "block", name, scoped, required, body };
}

function importedNames(cursor: TokenCursor): { exported: string; as: string }[] {
  const exported = cursor.name();
  const first = { exported, as: cursor.skip("as") ? cursor.name() : exported };
  return cursor.skip(",") ? [first, ...importedNames(cursor)] : [first];
}

function context(cursor: TokenCursor): boolean | undefined {
  if (cursor.skip("with", "context")) return true;
  return cursor.skip("without", "context") ? false : undefined;
}
