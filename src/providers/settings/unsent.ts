import type { Role } from "../../runs/events";
import { adapterOf, capabilitiesOf } from "../registry";
import { API_LABELS, SENDABLE_KEYS, type SendableKey } from "./options";
import type { ModelSpec } from "./resolve";
import { USUAL_TEMPERATURE } from "./temperature";

function unsendableKeys({ source }: ModelSpec): SendableKey[] {
  const { sends } = capabilitiesOf(source);
  return SENDABLE_KEYS.filter((key) => !sends.includes(key));
}

/** The model with only the settings that its provider can send. */
export function withoutUnsent(spec: ModelSpec): ModelSpec {
  const unsent = unsendableKeys(spec);
  return { ...spec, ...Object.fromEntries(unsent.map((key) => [key, key === "temperature" ? null : undefined])) };
}

/** Warns of the settings that a model, or its fallback, has and cannot send. */
export function unsentNotices(role: Role, spec: ModelSpec): string[] {
  const { name, source, temperature, fallback } = spec;
  const isSet = (key: SendableKey): boolean => {
    if (key === "temperature") return temperature !== null && temperature !== USUAL_TEMPERATURE[role];
    if (key === "api") return spec.api !== undefined && spec.api !== "chat";
    return spec[key] !== undefined && (typeof spec[key] !== "object" || Object.keys(spec[key]).length > 0);
  };
  const unsent = unsendableKeys(spec)
    .filter(isSet)
    .flatMap((key) => (key === "extra" ? Object.keys(spec.extra ?? {}).map((each) => `"extra.${each}"`) : `"${key}"`));
  const { howToSendMore } = capabilitiesOf(source);
  const { api } = adapterOf(source);
  const why = api
    ? `${API_LABELS[api]} has no such setting: ${unsent.join(", ")}. ${howToSendMore} to send it.`
    : `the provider "${source.provider}" has no such setting: ${unsent.join(", ")}. ${howToSendMore ? `${howToSendMore}, or name` : "Name"} an endpoint's model to send every setting.`;
  return [
    ...(unsent.length > 0 ? [`Not sent to ${name}, since ${why}`] : []),
    ...(spec.foreignKeys
      ? [
          `Not sent to ${name}, since only another maker's models take it: ${spec.foreignKeys.map((key) => `"extra.${key}"`).join(", ")}. "reasoningEffort" works for all.`,
        ]
      : []),
    ...(adapterOf(source).notices?.(spec) ?? []),
    ...(fallback ? unsentNotices(role, fallback) : []),
  ];
}
