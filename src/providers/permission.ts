/** Something outside Burnish that a suite wants to use. The user is asked once to allow each. */
export type Permission =
  { kind: "endpoint"; baseUrl: string; apiKeyEnv?: string } | { kind: "command"; command: string; folder?: string };
