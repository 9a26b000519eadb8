import * as z from "zod";
import { keys } from "../../base/schema";
import { baseUrlSchema } from "../../providers/endpoint/base-url";
import type { Permission } from "../../providers/permission";
import { defineSection } from "../../suite/schema/section";

const text = z.string().min(1);

/** `true` takes every default, and `false` turns it off. */
function switchable<T extends z.ZodObject>(
  settings: T,
): z.ZodOptional<z.ZodType<z.infer<T> | undefined, z.input<T> | boolean>> {
  return z.union([z.boolean().transform((on) => (on ? settings.parse({}) : undefined)), settings]).optional();
}

const trackingSchema = keys({
  mlflow: switchable(
    keys({
      url: baseUrlSchema.optional().describe("The tracking server. The default is MLFLOW_TRACKING_URI."),
      experiment: text.default("burnish").describe("The experiment's name. It is created if it does not exist."),
    }),
  ).describe("Records each finished run in MLflow."),
  wandb: switchable(
    keys({
      project: text.default("burnish").describe("The project that the runs go to."),
      entity: text.optional().describe("The team. The default is your own."),
    }),
  ).describe("Records each finished run in Weights & Biases, through its Python package."),
  otel: switchable(
    keys({
      url: baseUrlSchema.optional().describe("An OTLP/HTTP endpoint. The default is OTEL_EXPORTER_OTLP_ENDPOINT."),
    }),
  ).describe("Sends each run as an OpenTelemetry trace, with a span for each call."),
});
export type Tracking = z.infer<typeof trackingSchema>;

/** An address from the user's own environment needs no consent. */
function permissionsOfTracking({ mlflow, otel, wandb }: Tracking = {}): Permission[] {
  const endpoints = [mlflow?.url, otel?.url].flatMap((baseUrl): Permission[] =>
    baseUrl ? [{ kind: "endpoint", baseUrl }] : [],
  );
  const team = wandb?.entity === undefined ? "" : `${wandb.entity}/`;
  return wandb
    ? [...endpoints, { kind: "command", command: `Python's wandb, for ${team}${wandb.project}` }]
    : endpoints;
}

export const trackingSection = defineSection({
  keys: {
    tracking: trackingSchema
      .optional()
      .describe("Where each run is also recorded: MLflow, Weights & Biases or OpenTelemetry."),
  },
  needsTrust: ["tracking"],
  mayChangeOnResume: ["tracking"],
  permissions: ({ tracking }) => permissionsOfTracking(tracking),
});
