import type { Node } from "@vscode/tree-sitter-wasm";
import { fieldText, partsOf, type SourceLanguage } from "../literals/language";
import { labelOf } from "../literals/names";
import { type CodeGroup, entryAt, groupOf } from "./groups";
import { isScope, type PathStep, type ScopeStep, type SyntaxPath } from "./syntax-path";

type NodeKind =
  "class" | "function" | "arguments" | "literal" | "statement" | "return" | "test" | "operator" | "dead end";

/**
 * The tree-sitter node types of each kind. The grammars mostly agree on their names, so one table serves all languages.
 */
const NODE_KINDS = new Map(
  Object.entries({
    class:
      "class class_definition class_declaration abstract_class_declaration interface_declaration record_declaration " +
      "struct_declaration enum_declaration trait_declaration impl_item trait_item mod_item module",
    function:
      "function_definition function_declaration generator_function_declaration function_expression arrow_function " +
      "method_definition method_declaration constructor_declaration local_function_statement func_literal " +
      "function_item method singleton_method anonymous_function",
    arguments: "arguments argument_list annotation_argument_list attribute_argument_list token_tree literal_value",
    literal:
      "dictionary list tuple set object array hash array_initializer element_value_array_initializer " +
      "initializer_expression anonymous_object_creation_expression collection_expression element_binding_expression " +
      "tuple_expression array_expression field_initializer_list array_creation_expression",
    statement: "raise_statement assert_statement throw_statement throw_expression echo_statement print_intrinsic",
    return: "return_statement return_expression return",
    test: "conditional_expression ternary_expression conditional",
    operator: "binary_expression binary_operator binary",
    "dead end":
      "comparison_operator subscript subscript_expression element_reference index_expression bracketed_argument_list " +
      "literal_type type type_annotation case_pattern match_pattern pattern switch_label constant_pattern " +
      "import_statement import_spec",
  } satisfies Record<NodeKind, string>).flatMap(([nodeKind, types]) =>
    types.split(" ").map((type) => [type, nodeKind]),
  ),
);

/** Calls that return their first argument as a text or a template, and so say nothing about where the text goes. */
const WRAPPER =
  /^(format|formatdoc|Format|Sprintf|sprintf|dedent|cleandoc|trim|str|String|Some|Ok|Ptr|Template|from_string|render|freeze|json)$/;
const QUALIFIED_WRAPPER = /(?:String::from|Handlebars\.compile)$/;
const PROMPT_WRAPPER = /\b(?:Chat)?PromptTemplate(?:\.(?:from_template|fromTemplate|from|new))?$/;
const NOT_A_TEXT = /\s*\.(?:join|split|includes|startswith|equals|length)\b/iy;

interface Frame {
  node: Node;
  type: string;
  start: number;
  end: number;
  /** The path to this node, or `undefined` where values are only compared or looked up. */
  path: SyntaxPath | undefined;
  group?: CodeGroup;
}

/** One step down the tree, from `frame` to `child`. `outer` is the parent of `frame`. */
interface Descent {
  outer: Frame;
  frame: Frame;
  child: Frame;
  source: string;
  language: SourceLanguage;
}

/** The node of the identifier `name` at an offset, or `undefined` where those letters are in a comment or a string. */
export function identifierAt(root: Node, offset: number, name: string): Node | undefined {
  const node = root.descendantForIndex(offset, offset + name.length);
  return node && /identifier|^name$|constant|variable/.test(node.type) ? node : undefined;
}

/**
 * Returns a function that gives the syntax path of a node in this tree. It keeps the last node's ancestors, which
 * neighbouring nodes share, so that each is read only once.
 */
export function pathsIn(root: Node, source: string, language: SourceLanguage): (node: Node) => SyntaxPath | undefined {
  const top: Frame = { node: root, type: "", start: 0, end: source.length, path: [] };
  const frames = [top];
  return (node) => {
    const [start, end] = [node.startIndex, node.endIndex];
    NOT_A_TEXT.lastIndex = end;
    if (NOT_A_TEXT.test(source)) return undefined;
    frames.length = frames.findLastIndex((frame) => frame.start <= start && end <= frame.end) + 1;
    for (let frame = frames.at(-1) ?? top; frame.node.id !== node.id; ) {
      const child = frame.node.childWithDescendant(node);
      if (!child) return undefined;
      const inner: Frame = { node: child, type: child.type, start: child.startIndex, end: child.endIndex, path: [] };
      inner.path =
        frame.path && pathOfChild(frame.path, { outer: frames.at(-2) ?? top, frame, child: inner, source, language });
      frames.push(inner);
      frame = inner;
    }
    const { path } = frames.pop() ?? top;
    return path && isScope(path.at(-1)) ? withImplicitHolder(path, frames, node) : path;
  };
}

/** A string that stands alone in a function is taken for its docstring or its return value. */
function withImplicitHolder(path: SyntaxPath, frames: readonly Frame[], node: Node): SyntaxPath {
  const [statement, body] = [frames.at(-1), frames.at(-2)];
  const first = statement?.type === "expression_statement" && body?.type === "block" && body.start === statement.start;
  return [...path, { kind: first && node.type === "string" ? "docstring" : "return" }];
}

/** The path of a child, from the path of its parent. */
function pathOfChild(path: SyntaxPath, descent: Descent): SyntaxPath | undefined {
  const { outer, frame, child, source, language } = descent;
  const { node, type } = frame;
  const nodeKind = NODE_KINDS.get(type);
  switch (nodeKind) {
    case "class":
    case "function":
      return withScope(path, frame, nodeKind);
    case "arguments":
    case "literal": {
      // Java and C# call `new String[] { … }` what PHP calls the array itself.
      if (type === "array_creation_expression" && node.childForFieldName("type")) return path;
      const built = nodeKind === "arguments" || /^(initializer_expression|field_initializer_list)$/.test(type);
      frame.group ??= groupOf(node, type, built ? outer.start : frame.start, source);
      return withEntry(path, frame.group, child);
    }
    case "statement":
      return [...path, { kind: "statement", name: type.replace(/_.*/, "") }];
    case "return":
      return [...path, { kind: "return" }];
    case "test": {
      const condition = node.childForFieldName("condition") ?? partsOf(node)[1];
      return condition?.id === child.node.id ? undefined : path;
    }
    case "operator": {
      const operator = fieldText(node, "operator");
      const passes = /^(\+|\.|\|\||\?\?|&&|or|<<)$/.test(operator) || (operator === "%" && child.start === frame.start);
      return passes ? path : undefined;
    }
    case "dead end":
      return undefined;
    default:
      return type in language.holders ? withHolder(path, descent) : path;
  }
}

function withEntry(path: SyntaxPath, group: CodeGroup, child: Frame): SyntaxPath | undefined {
  const index = entryAt(group, child.start);
  const entry = group.entries[index];
  if (!entry || child.end <= entry.value) return undefined;
  const { key } = entry;
  const wraps = WRAPPER.test(group.callee) || QUALIFIED_WRAPPER.test(group.head);
  const [last, first] = [path.at(-1), key === undefined ? index === 0 : key === "template"];
  if (first && wraps) return path;
  if (first && last && !isScope(last) && PROMPT_WRAPPER.test(group.head))
    return path.with(-1, { ...last, templated: true });
  return [...path, { kind: "entry", key, index, group }];
}

function withHolder(path: SyntaxPath, { outer, frame, child, source, language }: Descent): SyntaxPath | undefined {
  const last = path.at(-1);
  // The entry's step already has the key. What remains is to skip a child that is the key and not the value.
  if (outer.group && last?.kind === "entry") {
    return child.end <= (outer.group.entries[last.index]?.value ?? 0) ? undefined : path;
  }
  const label = labelOf(frame.node, language);
  if (!label || label.endIndex > child.start) return undefined;
  const words = label.text.match(/[\p{L}_][\p{L}\p{N}_-]*(?<!-)/gu) ?? [];
  const member = /^(?:self\.|cls\.|this\.|\$this->|@)/.test(label.text);
  const name = words.slice(member && words.length > 1 ? 1 : 0).join(".");
  const appended = /[+.]=/.test(source.slice(label.endIndex, child.start));
  // `const { text } = …` names a part of the result, not what goes into the call.
  return name && !/^[{[(]/.test(label.text) ? [...path, { kind: "variable", name, member, appended }] : path;
}

function withScope(path: SyntaxPath, { node, type, start, end }: Frame, kind: ScopeStep["kind"]): SyntaxPath {
  const last = path.at(-1);
  const own = fieldText(node, "name") || (kind === "class" ? fieldText(node, "type") : "");
  const bases = kind === "class" ? fieldText(node, "superclasses") : "";
  const scope: ScopeStep = { kind, name: /[\p{L}\p{N}_]+/u.exec(own)?.[0] ?? "", bases, start, end };
  // Go declares a method outside its type.
  const receiver =
    type === "method_declaration" ? /(\w+)(?:\[.*\])?\)$/.exec(fieldText(node, "receiver"))?.[1] : undefined;
  if (receiver) return [{ ...scope, kind: "class", name: receiver }, scope];
  if (own) return [...path, scope];
  const borrowed = borrowedName(last);
  return [
    ...(borrowed ? path.slice(0, -1) : path.filter(({ kind }) => kind !== "entry")),
    { ...scope, name: borrowed ?? "" },
  ];
}

/** An anonymous function is named after its variable or key, and a handler after its route. */
function borrowedName(step: PathStep | undefined): string | undefined {
  if (step?.kind === "variable") return step.name;
  if (step?.kind !== "entry") return undefined;
  return step.key ?? /^["'`]\/(?:.*\/)?([\w-]+)\/?["'`]$/.exec(step.group.values.get(0) ?? "")?.[1];
}
