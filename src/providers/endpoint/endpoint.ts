import type { PresetName } from "./presets";

/** Who serves a model over HTTP, whichever wire protocol is spoken there. */
export interface EndpointAddress {
  baseUrl: string;
  preset?: PresetName;
  apiKeyEnv?: string;
  apiVersion?: string;
}

/** The names of an endpoint's models, or why the endpoint does not give them. */
export type ModelListing = { names: string[] } | { failure: string; needsKey: boolean };
