import type { Role } from "../runs/events";
import { type ModelSpec, USUAL_TEMPERATURE } from "./resolve";
import type { Source } from "./source";

const BODY = ["temperature", "topP", "stop", "reasoningEffort", "responseFormat", "extra"] as const;
const KEYS = ["api", ...BODY, "headers"] as const;
type Key = (typeof KEYS)[number];

function sendable(source: Source): readonly Key[] {
  switch (source.provider) {
    case "openai":
    case "evaluator":
      return KEYS;
    case "command":
      return source.stdin === "json" ? BODY : [];
    case "local":
      return ["temperature", "topP"];
    case "vscode":
      return ["temperature"];
    case "claude":
      return [];
  }
}

/** The model with only the settings that its provider can send. */
export function withoutUnsent(spec: ModelSpec): ModelSpec {
  const unsent = KEYS.filter((key) => !sendable(spec.source).includes(key));
  return { ...spec, ...Object.fromEntries(unsent.map((key) => [key, key === "temperature" ? null : undefined])) };
}

/** Names the settings that a model, or its fallback, has and cannot send. */
export function unsentNotices(role: Role, spec: ModelSpec): string[] {
  const { name, source, temperature, fallback } = spec;
  const isSet = (key: Key): boolean => {
    if (key === "temperature") return temperature !== null && temperature !== USUAL_TEMPERATURE[role];
    if (key === "api") return spec.api !== undefined && spec.api !== "chat";
    return spec[key] !== undefined && (typeof spec[key] !== "object" || Object.keys(spec[key]).length > 0);
  };
  const unsent = KEYS.filter((key) => isSet(key) && !sendable(source).includes(key)).flatMap((key) =>
    key === "extra" ? Object.keys(spec.extra ?? {}).map((each) => `"extra.${each}"`) : `"${key}"`,
  );
  const fix = source.provider === "command" && source.stdin === "text" ? 'Set "stdin: json", or name' : "Name";
  return [
    ...(unsent.length > 0
      ? [
          `Not sent to ${name}, since the provider "${source.provider}" has no such setting: ${unsent.join(", ")}. ${fix} an endpoint's model to send every setting.`,
        ]
      : []),
    ...(source.provider === "local" && temperature === null
      ? [`${name} runs at temperature 0, since an embedded model has no default of its own. Set its "temperature".`]
      : []),
    ...(fallback ? unsentNotices(role, fallback) : []),
  ];
}
