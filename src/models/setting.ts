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
  name: z.string().min(1).optional(),
  provider: z.enum(["openai", "local"]).optional(),
  /** A GGUF file for the `local` provider. */
  path: z.string().min(1).optional(),
  baseUrl: baseUrlSchema.optional(),
  apiKeyEnv: z
    .string()
    .regex(/^[A-Za-z_]\w*$/, "It must be the name of an environment variable, never the key itself.")
    .optional(),
  temperature: z.number().min(0).max(2).optional(),
  maxTokens: z.int().positive().optional(),
  timeoutSeconds: z.number().positive().max(86_400).optional(),
  price: keys({ input: z.number().min(0), output: z.number().min(0) }).optional(),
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
