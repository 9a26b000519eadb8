import { AGENT } from "./evidence";
import { type EntryGroup, hasKey, type StringSite, snakeCase } from "./syntax-path";
import { hasProse } from "./texts";

const DESCRIPTION = /^(?:(?:tool|handoff)_)?description$/;
const MAKES_TOOL =
  /(?:(?:^|[\s._])tool|[a-z]Tool(?:Param|Definition|Spec)?|\b(?:Tool(?:Param|Definition|Spec|Metadata)|FunctionDeclaration|FunctionDefinition))$/;
/** A decorator that registers a function with an agent, as `@tools.action(…)` does. */
const REGISTERS = /\b(?:self|tools|controller|registry)\.action$/;

/**
 * Whether a string tells a model what a tool, a tool's parameter or another agent is for. This covers the definitions
 * that cannot be read as a whole schema.
 */
export function describesTool({ slot, path }: StringSite): boolean {
  const [step, outer] = [path.at(-1), path.at(-2)];
  if (step?.kind === "variable") {
    return (
      step.name === "description" && outer?.kind === "class" && /Tool\b/.test(outer.bases) && hasProse(slot.text, 3)
    );
  }
  if (step?.kind !== "entry") return false;
  const { key, group } = step;
  // DSPy writes a field's prefix into the prompt, as it does the description.
  if (key === "prefix" && /^(?:In|Out)putField$/.test(group.callee)) return hasProse(slot.text, 3);
  if (key === undefined && (REGISTERS.test(group.head) || /^(?:tool|create_\w+_tool)$/.test(group.callee)))
    return hasProse(slot.text, 3);
  if (key === undefined ? group.callee !== "describe" : !DESCRIPTION.test(snakeCase(key))) return false;
  const agent =
    (AGENT.test(group.head) && hasKey(group, /^(?:model|llm|tools|instructions?)$/)) ||
    hasKey(group, /^system_?prompt$/i);
  return (agent || path.some((each) => each.kind === "entry" && isTool(each.group))) && hasProse(slot.text, 3);
}

function isTool(group: EntryGroup): boolean {
  if (MAKES_TOOL.test(group.head) || REGISTERS.test(group.head)) return true;
  const { values } = group;
  return values.has("name") && values.has("description") && hasKey(group, /^(?:parameters|input_?schema)$/i);
}
