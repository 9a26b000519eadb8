import * as z from "zod";

export const baseUrlSchema = z
  .string()
  .refine((url) => /^https?:\/\//i.test(url) && URL.canParse(url), {
    error: "It must be a URL such as http://127.0.0.1:8080/v1.",
    abort: true,
  })
  .refine(
    (url) => !/^[^/]*\/\/[^/]*@|[?#]/.test(url),
    'It must hold no user name, password or query. Name a variable that holds the key in "apiKeyEnv", and give Azure\'s version as "apiVersion".',
  );
