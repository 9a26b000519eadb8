import path from "node:path";
import { Problem, suggest } from "../../base/problem";
import { providerContextOf } from "../../engine/execution/shell";
import { PRESET_NAMES } from "../../providers/endpoint/presets";
import { endpointOf } from "../../providers/endpoint/settings";
import { type ConnectionResult, modelsAt, testConnection } from "../../providers/models/connection";
import { type ModelSpec, resolveModel } from "../../providers/settings/resolve";
import { type Overrides, ROLES, type Role } from "../../runs/events";
import { loadBare } from "../../suite/bare";
import { frontMatterOf } from "../../suite/front-matter";
import { modelsOf } from "../../suite/models";
import { openSuite } from "../../suite/open";
import { parseSuite } from "../../suite/schema/parse";
import { EXIT } from "../exit-codes";
import { inTerminal } from "../shell";
import { colors, harmless, oneLine, print, printJson, tell } from "../terminal";

interface Flags extends Overrides {
  json?: boolean;
  yes?: boolean;
}

export async function models(named: string | undefined, { baseUrl, json }: Flags): Promise<number> {
  const provider = PRESET_NAMES.find((name) => name === named);
  if (named !== undefined && !provider)
    throw new Problem(`There is no provider "${named}" that lists models. ${suggest(named, PRESET_NAMES)}`);
  const listing = await inTerminal(".", false, (shell) => {
    const context = { defaultBaseUrl: shell.platform.defaults.baseUrl, variables: shell.platform, location: undefined };
    return modelsAt(endpointOf({ provider, baseUrl }, context), providerContextOf(shell));
  });
  if ("failure" in listing) {
    tell(harmless(listing.failure));
    return EXIT.stopped;
  }
  if (json) printJson(listing.names);
  else print(harmless(listing.names.join("\n")) || "The endpoint has no chat model.");
  return EXIT.done;
}

/** Tests each model that a suite's roles would use, and each fallback, once. */
export async function ping(file: string | undefined, flags: Flags): Promise<number> {
  const suite =
    file === undefined ? parseSuite("prompt: none", path.resolve("none")) : await openSuite(path.resolve(file), flags);
  // Only the source has the protocol of a suite's call.
  const ofCall =
    suite.settings.call === undefined ? undefined : (await loadBare(suite.file, { overrides: flags })).models;
  const written = ofCall ?? {
    ...modelsOf(suite, flags, (await frontMatterOf(suite)).model),
    ...(file === undefined && { at: () => undefined }),
  };
  const results = await inTerminal(written.folder, flags.yes === true, async (shell) => {
    const tested = new Map<string, { roles: string[] } & ConnectionResult>();
    const usesOf = (role: Role): { role: string; spec: ModelSpec }[] => {
      const spec = resolveModel(role, written, shell.platform.defaults, shell.platform);
      return [{ role, spec }, ...(spec.fallback ? [{ role: `${role}'s fallback`, spec: spec.fallback }] : [])];
    };
    for (const { role, spec } of [...ROLES, ...(suite.settings.embedder ? (["embedder"] as const) : [])].flatMap(
      usesOf,
    )) {
      const key = JSON.stringify([spec.name, spec.source]);
      const result = tested.get(key) ?? { roles: [], ...(await testConnection(spec, providerContextOf(shell))) };
      tested.set(key, { ...result, roles: [...result.roles, role] });
    }
    return [...tested.values()];
  });
  if (flags.json) printJson(results);
  for (const result of flags.json ? [] : results) {
    const outcome = result.ok ? `answered in ${result.ms} ms: ${oneLine(result.reply, 60)}` : harmless(result.failure);
    print(
      `${result.ok ? colors.green("✓") : colors.red("✗")} ${harmless(result.model)} (${result.roles.join(", ")}) ${outcome}`,
    );
  }
  return results.every(({ ok }) => ok) ? EXIT.done : EXIT.stopped;
}
