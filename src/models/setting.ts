import * as z from "zod";
import { keys } from "../base/schema";

export const OPENAI_URL = "https://api.openai.com/v1";

/** The name that stands for the embedded model. */
export const LOCAL = "local";

export const baseUrlSchema = z
  .string()
  .refine((url) => /^https?:\/\//i.test(url) && URL.canParse(url), {
    error: "It must be a URL such as http://127.0.0.1:8080/v1.",
    abort: true,
  })
  .refine(
    (url) => !/^[^/]*\/\/[^/]*@|[?#]/.test(url),
    'It must hold no user name, password or query. Name a variable that holds the key in "apiKeyEnv".',
  );

const options = keys({
  name: z.string().min(1).optional().describe('The model\'s name at its endpoint, or "local" for the embedded one.'),
  provider: z
    .enum(["openai", "local"])
    .optional()
    .describe("An OpenAI-compatible endpoint, or a GGUF model that runs in process."),
  path: z.string().min(1).optional().describe("A GGUF file, to run in process."),
  baseUrl: baseUrlSchema.optional().describe("Any OpenAI-compatible endpoint. It usually ends in /v1."),
  apiKeyEnv: z
    .string()
    .regex(/^[A-Za-z_]\w*$/, "It must be the name of an environment variable, never the key itself.")
    .optional()
    .describe("The environment variable that holds the key."),
  temperature: z.number().min(0).max(2).optional().describe("The default is 0, and 0.7 for the reflector."),
  maxTokens: z.int().positive().optional().describe("The longest reply, in tokens."),
  timeoutSeconds: z.number().positive().max(86_400).optional().describe("How long one try may take."),
  price: keys({
    input: z.number().min(0).describe("Dollars for a million input tokens."),
    output: z.number().min(0).describe("Dollars for a million output tokens."),
  })
    .optional()
    .describe("Dollars for a million tokens. Known models need none."),
});

/** A model as the user writes it. What it leaves out is filled in by `resolveModels`. */
export type ModelSetting = z.infer<typeof options>;

export const modelSchema = z.union([
  z
    .string()
    .min(1)
    .transform((name): ModelSetting => ({ name })),
  options,
]);

/** One spelling for each endpoint, so that a key is found again and is never sent to another. */
export function normalUrl(baseUrl: string): string {
  const { origin, pathname } = new URL(baseUrl);
  return origin + pathname.replace(/\/+$/, "").replace(/\/chat\/completions$/, "");
}
