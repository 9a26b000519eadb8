import { isObject } from "../../../base/json";
import { packageVersion } from "../../source-code/versions";
import { addNotice, type MarkedSchema } from "../reading";
import { scriptSchema, writtenByZod, type ZodWriters } from "./script-schemas";
import { forcing, type SchemaSerializer } from "./serializer";
import { isOpen, mapAll, plainReference, someSchema } from "./transforms";
import { givenDescription, nameOf, type UserSchema } from "./user-schema";

/** What differs between the major versions of `ai`, each with its own `@ai-sdk/openai`. */
interface Release {
  /** The default of `strict` for a response format. */
  strict: boolean;
  /** A schema that is not strict is sent as a tool that the model must call. */
  looseAsTool?: boolean;
  /** A tool's `strict`, from what the call and the tool itself set. */
  toolStrict(call: boolean | undefined, own: boolean | undefined): boolean | null;
  /** The keywords under which zod 4's objects are closed to other keys. */
  closes: RegExp;
  /** In a response format, a reference stands without an `allOf` around it. */
  unwraps?: boolean;
}

const DIRECT = /^(properties|items|additionalProperties)$/;
const LATEST: Release = { strict: true, toolStrict: (_, own) => own ?? null, closes: /./, unwraps: true };
const RELEASES: Readonly<Record<number, Release>> = {
  4: { strict: false, looseAsTool: true, toolStrict: (call) => call || null, closes: DIRECT },
  5: { strict: false, toolStrict: (call) => call ?? false, closes: DIRECT },
  6: LATEST,
};

/** The option `strict` is the model's `structuredOutputs` in version 4, and `strictJsonSchema` in later versions. */
export const aiSdk: SchemaSerializer = {
  format: (userSchema, { name, method, strict: given }) => {
    const release = releaseFor(userSchema);
    const strict = given ?? release.strict;
    const [about, schema] = [givenDescription(userSchema), schemaOf(userSchema, release)];
    if (!release.looseAsTool || (strict && method !== "tool"))
      return { name: name ?? "response", about, schema, strict, sentAs: "response_format" };
    if (method === "json" || userSchema.holder) {
      const message =
        "Version 4 of the AI SDK also writes this schema into the system message, and Burnish does not. Set structuredOutputs on the model.";
      addNotice(userSchema.body, userSchema.context, message);
      return { name: "response", schema: {}, strict: null, sentAs: "json_object" };
    }
    const tool = { name: name ?? "json", about: about ?? { description: "Respond with a JSON object." } };
    return { ...tool, schema, strict: strict || null, sentAs: "tool", extra: forcing(tool.name) };
  },
  tool: (userSchema, { name, callStrict, strict }) => {
    const release = releaseFor(userSchema);
    return {
      name: nameOf(userSchema, name),
      about: givenDescription(userSchema),
      schema: schemaOf(userSchema, { ...release, unwraps: false }),
      strict: release.toolStrict(callStrict, userSchema.settings.has("strict") ? strict : undefined),
      sentAs: "tool",
      extra: { tool_choice: "auto" },
    };
  },
};

function releaseFor({ body, context }: UserSchema): Release {
  const [major] = packageVersion(context.tree.file, "ai") ?? [];
  const known = major === undefined ? undefined : RELEASES[major];
  const stated =
    major === undefined ? "No package.json gives the version of ai" : `Burnish does not know version ${major} of ai`;
  if (!known) addNotice(body, context, `${stated}, so the schema is sent as version 6 sends it.`);
  return known ?? LATEST;
}

function schemaOf(userSchema: UserSchema, { closes, unwraps }: Release): MarkedSchema {
  const close = (schema: MarkedSchema): MarkedSchema =>
    [schema.type].flat().includes("object") && !isObject(schema.additionalProperties)
      ? { ...schema, additionalProperties: false }
      : schema;
  const write: ZodWriters[4] = (schema) => {
    const closed = mapAll(writtenByZod(schema, { target: "draft-7", io: "input" }), close, closes);
    if (someSchema(closed, (each) => isOpen(each) || (unwraps === true && plainReference(each) !== each))) {
      const message =
        "This record or recursion is sent as the latest release of this major version of ai sends it. Earlier ones differ.";
      addNotice(userSchema.body, userSchema.context, message);
    }
    return unwraps ? mapAll(closed, plainReference) : closed;
  };
  return scriptSchema(userSchema, { 3: { reused: "inline" }, 4: write });
}
