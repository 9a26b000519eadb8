import { isPython } from "../../source-code/languages";
import { openAiPython, openAiScript } from "./openai";
import { pythonSchema } from "./python-schemas";
import { scriptSchema } from "./script-schemas";
import type { SchemaSerializer } from "./serializer";

/** Google's SDKs have no strict mode, so a schema keeps its optional fields and stays open. */
export const gemini: SchemaSerializer = {
  format: (userSchema, { name = "response" }) => ({
    name,
    schema: isPython(userSchema.context.tree.file) ? pythonSchema(userSchema) : scriptSchema(userSchema),
    strict: null,
    sentAs: "response_format",
  }),
  tool: (userSchema, options) => {
    const { name, about, sentAs } = (isPython(userSchema.context.tree.file) ? openAiPython : openAiScript).tool(
      userSchema,
      options,
    );
    return { ...gemini.format(userSchema, options), name, about, sentAs };
  },
};
