import type { ModelFacts } from "../../providers/models/facts";
import { capabilitiesOf } from "../../providers/registry";
import type { ModelSpec } from "../../providers/settings/resolve";
import type { PreviewedSuite } from "./previewed-suite";

/** Notes on how the previewed request may differ from a real one. Unlike notices, a run does not show these. */
export function notesOn(
  previewed: PreviewedSuite,
  spec: ModelSpec,
  facts: ModelFacts,
  { temperatureIsOurs, sharesPrefix }: { temperatureIsOurs: boolean; sharesPrefix: boolean },
): string[] {
  const { program, settings, placeholder, parts } = previewed;
  const { name, source } = spec;
  const overHttp = capabilitiesOf(source).baseUrl !== undefined;
  const notes = [
    placeholder && "The suite has no cases yet, so each variable's name stands in for its value.",
    placeholder &&
      parts.some(({ template }) => template.logic) &&
      "Loops and conditions see only those names, and may come out differently on a real case.",
    (program.calls?.most ?? 1) > 1 &&
      `This is the first request. A case can take up to ${program.calls?.most}, and the later ones depend on the replies.`,
    program.simulates && "Where a case has no scripted message, its goal stands in for the simulated user's first one.",
    settings.tools?.mcp && "The MCP server's tools are not shown. A run starts the server, and sends them too.",
    !overHttp &&
      `${name} is not called over HTTP. The provider "${source.provider}" is given these messages, and passes them on in its own way.`,
    temperatureIsOurs &&
      overHttp &&
      "The temperature is Burnish's default. Give the model your application's, or \"temperature: null\" to send none.",
    sharesPrefix &&
      'The cases share a long start, which a run has the provider cache. That changes no text. "promptCache: false" turns it off.',
    facts.limitIsOurs &&
      facts.maxTokens !== undefined &&
      'The limit on the reply is Burnish\'s, to hold the budget in dollars. It can differ on later calls, and a reply that it cuts off is asked for again. Give the model "maxTokens" to set your own.',
  ];
  return notes.filter((note) => typeof note === "string");
}
