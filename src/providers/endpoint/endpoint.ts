import type { PresetName } from "./presets";

/** Who serves a model over HTTP, whichever wire protocol is spoken there. */
export interface EndpointAddress {
  baseUrl: string;
  preset?: PresetName;
  apiKeyEnv?: string;
  apiVersion?: string;
  /** For Azure: sign in with Microsoft Entra ID, in place of a key. */
  auth?: "entra";
  /** For Bedrock and Vertex AI. */
  region?: string;
  project?: string;
}

/** An endpoint, with the id of the adapter that speaks to it. */
export interface EndpointSource<Id extends string = string> extends EndpointAddress {
  provider: Id;
}

/** The names of an endpoint's models, or why the endpoint does not give them. */
export type ModelListing = { names: string[] } | { failure: string; needsKey: boolean };
