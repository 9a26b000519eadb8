import { ApiError, type Content, GoogleGenAI, type GoogleGenAIOptions } from "@google/genai";
import { parseJson } from "../../base/json";
import type { AdapterModel } from "../adapter";
import type { ProviderContext } from "../context";
import type { EndpointSource } from "../endpoint/endpoint";
import { presetOf } from "../endpoint/presets";
import { connectionTo, type EndpointConnection, headersFor } from "../http/connection";
import { errorInBody } from "../http/errors";
import { throughSdk } from "../http/exchange";
import { googleCredentials } from "../http/google";
import type { BodySender } from "../http/protocol";
import { httpProvider } from "../http/provider";
import type { Provider } from "../provider";
import { geminiBody } from "./body";
import { readChunks } from "./reply";

export async function geminiProvider(
  model: AdapterModel<EndpointSource>,
  context: ProviderContext,
  notify: (message: string) => void,
): Promise<Provider> {
  const { name, source, stream } = model;
  const endpoint = await connectionTo(source, context, model);
  const isVertex = presetOf(source.preset).cloud !== undefined;
  const signIn = isVertex ? googleCredentials(source.project) : undefined;
  const headers = (ofSdk: Headers): Headers | Promise<Record<string, string>> =>
    isVertex ? ofSdk : headersFor(endpoint, (key): Record<string, string> => (key ? { "x-goog-api-key": key } : {}));

  const send: BodySender = (extraBody, { streams, signal, onHeaders, onText, onBody }) =>
    throughSdk(endpoint, { headers, onHeaders, onBody }, async (fetch) => {
      const account = await signIn?.();
      const { models } = new GoogleGenAI({
        ...(account
          ? {
              vertexai: true,
              project: account.project,
              location: source.region,
              googleAuthOptions: { authClient: account.authClient },
            }
          : { vertexai: false, apiKey: "unused" }),
        httpOptions: { ...addressOf(endpoint), headers: endpoint.headers, fetch },
      });
      // The body goes as it is, so a preview and a replay are exact, and `extra` can hold a key that the SDK lacks.
      const request = {
        model: name,
        contents: extraBody.contents as Content[],
        config: { abortSignal: signal, httpOptions: { extraBody } },
      };
      try {
        return await readChunks(
          streams ? await models.generateContentStream(request) : [await models.generateContent(request)],
          onText,
        );
      } catch (error) {
        // The SDK puts a stream's error into its own message.
        throw (error instanceof ApiError && errorInBody(parseJson(error.message.replace(/^[^{]*/, "")))) || error;
      }
    });
  return httpProvider(name, endpoint, { write: geminiBody, send, notify, stream });
}

/** The SDK takes the API's version apart from the address. Google's route for Chat Completions ends in `/openai`. */
function addressOf({ baseUrl }: EndpointConnection): GoogleGenAIOptions["httpOptions"] {
  const [, root = baseUrl, apiVersion = "v1beta"] = /^(.*?)(?:\/(v\d\w*))?(?:\/openai)?$/.exec(baseUrl) ?? [];
  return { baseUrl: root, apiVersion };
}
