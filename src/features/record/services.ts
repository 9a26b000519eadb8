import { OPENAI_URL } from "../../providers/endpoint/presets";
import { type Variables, variable } from "../../providers/settings/environment";

/** The services whose SDKs take their address from the environment, and so can be pointed at a recorder. */

interface Service {
  /** The first that is set is where calls go on to. The recorder sets them all. */
  variables: string[];
  /** With none, the service is recorded only if the user has an address for it. */
  usual?: string;
  /** The version that some of the service's SDKs put after the address, and others expect in it. */
  version?: string;
}

const SERVICES: Record<string, Service> = {
  openai: { variables: ["OPENAI_BASE_URL", "OPENAI_API_BASE"], usual: OPENAI_URL },
  anthropic: {
    variables: ["ANTHROPIC_BASE_URL", "ANTHROPIC_API_URL"],
    usual: "https://api.anthropic.com",
    version: "/v1",
  },
  gemini: {
    variables: ["GOOGLE_GEMINI_BASE_URL"],
    usual: "https://generativelanguage.googleapis.com",
    version: "/v1beta",
  },
  azure: { variables: ["AZURE_OPENAI_ENDPOINT"] },
};

export interface Upstream {
  name: string;
  variables: string[];
  /** The address that a request goes on to, given the path that the SDK added. */
  urlFor(path: string): string;
}

/** `baseUrl` takes the calls of every service that has a usual address. */
export function upstreamsOf(environment: Variables, baseUrl: string | undefined): Upstream[] {
  return Object.entries(SERVICES).flatMap(([name, { variables, usual, version }]) => {
    const own = variables.map((each) => variable(each, environment)).find(Boolean);
    const address = (usual === undefined ? own : (baseUrl ?? own ?? usual))?.replace(/\/+$/, "");
    if (address === undefined) return [];
    const root = address.replace(/\/v\d\w*$/, "");
    const urlFor = (path: string): string =>
      version === undefined ? address + path : /^\/(?:v\d|upload\/)/.test(path) ? root + path : root + version + path;
    return { name, variables, urlFor };
  });
}
