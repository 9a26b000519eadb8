/** The parts of a `Response` that providers read. */
export interface Posted extends Pick<Response, "status" | "text" | "body"> {
  headers: Pick<Headers, "get">;
}

/** A POST that follows no redirect. A shell may give a leaner implementation than `fetch`, whose web streams cost more than all else in a call. */
export type Post = (
  url: string,
  init: { headers: Record<string, string>; body: string; signal: AbortSignal },
) => Promise<Posted>;

export function postWith(send: typeof fetch): Post {
  return (url, init) => send(url, { ...init, method: "POST", redirect: "manual" });
}
