export type Environment = Record<string, string | undefined>;

/** Where environment variables are looked up. */
export interface Variables {
  env: Environment;
  /** What `.env` files set, the nearest file first. `env` takes precedence over them all. */
  dotEnvs?: readonly Environment[];
}

export function variable(name: string | undefined, { env, dotEnvs = [] }: Variables): string | undefined {
  return name === undefined ? undefined : [env, ...dotEnvs].map((layer) => layer[name]?.trim()).find(Boolean);
}
