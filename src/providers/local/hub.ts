import { messageOf, Problem } from "../../base/problem";
import type { Environment } from "../settings/environment";
import { type LocalModelContext, NoLocalModel } from "./context";

/** What the hub says of a file before it is fetched. */
export interface HubFile {
  name: string;
  bytes: number;
  /** A mirror may give no checksum. */
  sha256: string | undefined;
}

type Connection = Pick<LocalModelContext, "fetch" | "env" | "signal">;

const HUB_NAME = /^(\w[\w.+-]*\/){2,}\w[\w.+-]*\.gguf$/i;
const MAX_REDIRECTS = 10;
const LOOKUP_TIMEOUT_MS = 30_000;

/** Splits a name into owner, repository and path. No segment can lead out of a folder or into a URL's query. */
export function hubSegments(name: string): string[] {
  if (!HUB_NAME.test(name)) {
    throw new Problem(`"${name}" does not name a model on Hugging Face. Write it as owner/repo/file.gguf.`);
  }
  if (/-\d{5}-of-\d{5}\.gguf$/i.test(name)) {
    throw new Problem(`"${name}" is one piece of a model. Download all its pieces, and name the first as \`path\`.`);
  }
  return name.split("/");
}

/** Asks for the size and checksum, and fetches no content. */
export async function lookUp(name: string, connection: Connection): Promise<HubFile> {
  const signal = AbortSignal.any([connection.signal, AbortSignal.timeout(LOOKUP_TIMEOUT_MS)]);
  const { headers } = await ask(name, { method: "HEAD", headers: {}, signal }, connection);
  const bytes = Number(headers.get("x-linked-size") ?? headers.get("content-length"));
  if (!Number.isSafeInteger(bytes) || bytes <= 0) {
    throw new NoLocalModel("model", `${hubUrl(connection.env).host} gave no size for ${name}. Check HF_ENDPOINT.`);
  }
  return { name, bytes, sha256: headers.get("x-linked-etag")?.match(/\b[0-9a-f]{64}\b/)?.[0] };
}

/** The content from `offset` on if the status is 206, and all of it otherwise. */
export function requestContent(name: string, offset: number, connection: Connection): Promise<Response> {
  const headers: Record<string, string> = offset > 0 ? { range: `bytes=${offset}-` } : {};
  return ask(name, { method: "GET", headers, signal: connection.signal }, connection);
}

interface HubRequest {
  method: "HEAD" | "GET";
  headers: Record<string, string>;
  signal: AbortSignal;
}

/** Follows redirects by hand: the token must stay with the hub, and the checksum is a header of the redirect itself. */
async function ask(name: string, request: HubRequest, connection: Connection): Promise<Response> {
  const hub = hubUrl(connection.env);
  const [owner, repo, ...path] = hubSegments(name);
  const token = connection.env.HF_TOKEN?.trim();
  let url = new URL(`${owner}/${repo}/resolve/main/${path.join("/")}`, hub);
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const headers: Record<string, string> = { ...request.headers, "accept-encoding": "identity" };
    if (token && url.origin === hub.origin) headers.authorization = `Bearer ${token}`;
    const response = await connection.fetch(url.href, { ...request, headers, redirect: "manual" }).catch((error) => {
      connection.signal.throwIfAborted();
      const why = messageOf(error instanceof Error && error.cause ? error.cause : error);
      const shown = token ? why.replaceAll(token, "HF_TOKEN") : why;
      throw new NoLocalModel("model", `Cannot reach ${url.host} to download ${name} (${shown}). Check the network.`);
    });
    if (response.ok) return response;
    await response.body?.cancel();
    const location = response.headers.get("location");
    if (response.status >= 400 || !location) throw refusal(name, response.status, url.host);
    if (request.method === "HEAD" && response.headers.has("x-linked-size")) return response;
    url = new URL(location, url);
  }
  throw new NoLocalModel("model", `${hub.host} redirects without end for ${name}. Check HF_ENDPOINT and any proxy.`);
}

function hubUrl(env: Environment): URL {
  const address = (env.HF_ENDPOINT || "https://huggingface.co").replace(/\/*$/, "/");
  if (/^https?:\/\//i.test(address) && URL.canParse(address)) return new URL(address);
  throw new Problem("HF_ENDPOINT is not a web address. Set it to one that starts with https://, or unset it.");
}

function refusal(name: string, status: number, host: string): Problem {
  if (status === 404) return new NoLocalModel("model", `${host} has no file ${name}. Check the name and its capitals.`);
  // The hub answers 401 for a repository that does not exist, too.
  const fix =
    status === 401 || status === 403
      ? "Check the name. If the model is private or gated, accept its terms and set HF_TOKEN."
      : "Try again later.";
  return new NoLocalModel("model", `${host} refused ${name} with status ${status}. ${fix}`);
}
