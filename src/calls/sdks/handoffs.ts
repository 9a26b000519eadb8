import type { JsonObject } from "../../base/json";
import { isPython } from "../../prompts/source-code/languages";
import { pickBranch } from "../tracer/guards";
import type { Tracer } from "../tracer/tracer";
import { type Mapping, nameOf, type SymbolicValue, type Unknown } from "../values";
import { staticText } from "../values/static";

function settingsIn({ args }: Unknown): Mapping["entries"] {
  const [first] = args?.items ?? [];
  return new Map([...(first?.kind === "mapping" ? first.entries : []), ...(args?.named.entries ?? [])]);
}

/** The tool for a handoff. The OpenAI Agents SDK offers each agent that may take over as a tool with no parameters. */
export function handoffOf(tracer: Tracer, given: SymbolicValue): JsonObject | undefined {
  const own = pickBranch(tracer, given);
  if (own.kind !== "unknown" || !own.args) return undefined;
  const wrapper = nameOf(own) === "handoff" ? settingsIn(own) : new Map<string, SymbolicValue>();
  const agent = nameOf(own) === "handoff" ? pickBranch(tracer, wrapper.get("agent") ?? own.args.items[0] ?? own) : own;
  const settings = agent.kind === "unknown" ? settingsIn(agent) : wrapper;
  const name = staticText(settings.get("name"));
  if (name === undefined || wrapper.has("input_type")) return undefined;
  const about = staticText(settings.get("handoff_description") ?? settings.get("handoffDescription")) ?? "";
  const python = own.site && isPython(own.site.file);
  const spelled = name.replace(/[^a-zA-Z0-9]/g, "_");
  return {
    name: staticText(wrapper.get("tool_name_override")) ?? `transfer_to_${python ? spelled.toLowerCase() : spelled}`,
    description:
      staticText(wrapper.get("tool_description_override")) ??
      `Handoff to the ${name} agent to handle the request. ${about}`,
    parameters: { additionalProperties: false, type: "object", properties: {}, required: [] },
    ...(python && { strict: true }),
  };
}
