import { setImmediate } from "node:timers/promises";
import { codeOf, messageOf, rootCause } from "../base/problem";
import type { EditorModels } from "../providers/vscode/protocol";
import type { HostHandlers, RelayApi, Relayed } from "./rpc";

/** Both ends of the HTTP relay. A body is pulled a chunk at a time, so a download never piles up in memory. */

export function serveRelay(hostFetch: typeof fetch): RelayApi & { cancelAll(): void } {
  const open = new Map<number, { abort: AbortController; body?: ReadableStreamDefaultReader<Uint8Array> }>();
  let turn = Promise.resolve();
  const cancel = (id: number): void => {
    open.get(id)?.abort.abort();
    open.delete(id);
  };
  const attempt = async <T>(id: number, work: () => Promise<T>): Promise<Relayed<T>> => {
    try {
      return { value: await work() };
    } catch (error) {
      cancel(id);
      return { failure: { message: messageOf(rootCause(error)), code: codeOf(rootCause(error)) } };
    }
  };
  return {
    request: (id, { url, ...init }) =>
      attempt(id, async () => {
        const abort = new AbortController();
        open.set(id, { abort });
        // VS Code's `fetch` takes milliseconds to start, so each request of a burst gets its own turn of the event loop.
        turn = turn.then(() => setImmediate());
        await turn;
        const { status, headers, body } = await hostFetch(url, { ...init, signal: abort.signal });
        if (open.has(id)) open.set(id, { abort, body: body?.getReader() });
        return { status, headers: [...headers] };
      }),
    read: (id) =>
      attempt(id, async () => {
        const chunk = (await open.get(id)?.body?.read())?.value;
        if (!chunk) open.delete(id);
        // The chunk is copied, because posting a view of a buffer sends the whole buffer.
        return chunk && new Uint8Array(chunk);
      }),
    cancel,
    cancelAll: () => [...open.keys()].forEach(cancel),
  };
}

export function relayedFetch(host: RelayApi): typeof fetch {
  let lastId = 0;
  return async (input, init = {}) => {
    const { signal, method = "GET", redirect } = init;
    signal?.throwIfAborted();
    const id = ++lastId;
    const cancel = (): void => host.cancel(id);
    const finish = (): void => signal?.removeEventListener("abort", cancel);
    const unwrap = <T>(relayed: Relayed<T>): T => {
      if ("value" in relayed && !signal?.aborted) return relayed.value;
      finish();
      signal?.throwIfAborted();
      const { message, code } = "failure" in relayed ? relayed.failure : { message: "", code: undefined };
      throw new TypeError("fetch failed", { cause: Object.assign(new Error(message), { code }) });
    };
    signal?.addEventListener("abort", cancel);

    const body =
      typeof init.body === "string"
        ? init.body
        : init.body instanceof Uint8Array
          ? new Uint8Array(init.body)
          : undefined;
    const head = unwrap(
      await host.request(id, { url: String(input), method, headers: [...new Headers(init.headers)], body, redirect }),
    );
    const abandon = (): void => {
      cancel();
      finish();
    };
    if (method === "HEAD" || [204, 205, 304].includes(head.status)) {
      abandon();
      return new Response(null, head);
    }
    const stream = new ReadableStream<Uint8Array>({
      async pull(controller) {
        const chunk = unwrap(await host.read(id));
        if (chunk) return controller.enqueue(chunk);
        finish();
        controller.close();
      },
      cancel: abandon,
    });
    return new Response(stream, head);
  };
}

/** The extension that provides a model may ignore a cancellation, so an abort rejects without waiting for the host. */
export function relayedEditorModels(host: Pick<HostHandlers, "askEditor" | "cancelEditor">): EditorModels {
  let lastId = 0;
  return (request, signal) =>
    new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const id = ++lastId;
      const cancel = (): void => {
        host.cancelEditor(id);
        reject(signal.reason);
      };
      signal.addEventListener("abort", cancel);
      host
        .askEditor(id, request)
        .then(resolve, reject)
        .finally(() => signal.removeEventListener("abort", cancel));
    });
}
