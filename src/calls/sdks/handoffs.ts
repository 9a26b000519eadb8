import type { JsonObject } from "../../base/json";
import { isPython } from "../../prompts/schemas/source-code/languages";
import { knownText } from "../known";
import { pick } from "../tracer/guards";
import type { Tracer } from "../tracer/tracer";
import { type Mapping, nameOf, type Unknown, type Value } from "../values";

function settingsIn({ args }: Unknown): Mapping["entries"] {
  const [first] = args?.items ?? [];
  return new Map([...(first?.kind === "mapping" ? first.entries : []), ...(args?.named.entries ?? [])]);
}

/** The OpenAI Agents SDK offers each agent that may take over as a tool with no parameters. */
export function handoffOf(tracer: Tracer, given: Value): JsonObject | undefined {
  const own = pick(tracer, given);
  if (own.kind !== "unknown" || !own.args) return undefined;
  const wrapper = nameOf(own) === "handoff" ? settingsIn(own) : new Map<string, Value>();
  const agent = nameOf(own) === "handoff" ? pick(tracer, wrapper.get("agent") ?? own.args.items[0] ?? own) : own;
  const settings = agent.kind === "unknown" ? settingsIn(agent) : wrapper;
  const name = knownText(settings.get("name"));
  if (name === undefined || wrapper.has("input_type")) return undefined;
  const about = knownText(settings.get("handoff_description") ?? settings.get("handoffDescription")) ?? "";
  const python = own.site && isPython(own.site.file);
  const spelled = name.replace(/[^a-zA-Z0-9]/g, "_");
  return {
    name: knownText(wrapper.get("tool_name_override")) ?? `transfer_to_${python ? spelled.toLowerCase() : spelled}`,
    description:
      knownText(wrapper.get("tool_description_override")) ??
      `Handoff to the ${name} agent to handle the request. ${about}`,
    parameters: { additionalProperties: false, type: "object", properties: {}, required: [] },
    ...(python && { strict: true }),
  };
}
