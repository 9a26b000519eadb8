import { parentPort } from "node:worker_threads";
import { createBirpc } from "birpc";
import { Problem } from "../base/problem";
import type { UserDefaults } from "../providers/settings/resolve";
import type { CallContext } from "./call-context";
import { relayedEditorModels, relayedFetch } from "./relay";
import type { CallResult, HostRpc, WorkerCall, WorkerRpc } from "./rpc";

/** The worker thread's entry: it connects to the extension host, and passes each call to its feature. */

interface WorkerFeature {
  calls(context: CallContext): Record<string, (...args: never[]) => unknown>;
}

const stopping = new AbortController();

const host = createBirpc<HostRpc, WorkerRpc>(
  { call, stop: (reason) => stopping.abort(reason) },
  {
    post: (message) => parentPort?.postMessage(message),
    on: (listener) => parentPort?.on("message", listener),
    eventNames: ["cancel", "cancelEditor", "downloading", "report", "opened"],
    timeout: -1,
  },
);
const fetch = relayedFetch(host);
const editorModels = relayedEditorModels(host);

async function call({ feature, method, args, defaults }: WorkerCall): Promise<CallResult> {
  const implementation = (await load(feature))?.calls(contextOf(defaults))[method];
  if (!implementation) throw new Error(`The worker has no call named ${feature}.${method}.`);
  try {
    return { value: await Reflect.apply(implementation, undefined, args) };
  } catch (error) {
    if (error instanceof Problem) return { problem: { reason: error.reason, location: error.location } };
    throw error;
  }
}

/**
 * The lenses of an open file wait for the prompts feature, so it loads without the engine. The other features load
 * together: an `import()` for each would cut the code that the CLI and the library share into many more files.
 */
async function load(name: string): Promise<WorkerFeature | undefined> {
  const features: Record<string, WorkerFeature> =
    name === "prompts" ? { prompts: await import("./features/prompts") } : await import("./features");
  return features[name];
}

function contextOf(defaults: UserDefaults): CallContext {
  return {
    defaults,
    shell: {
      platform: { defaults, fetch, env: process.env, signal: stopping.signal, editorModels, storedKey: host.storedKey },
      interaction: {
        allow: host.allow,
        confirm: host.confirm,
        goOn: host.goOn,
        approve: host.approve,
        allowDownload: host.allowDownload,
        onDownload: host.downloading,
        report: host.report,
        onEvent(event, folder) {
          if (event.type === "started") host.opened(folder);
        },
      },
    },
  };
}

// A thread that ends while the embedded model computes takes its whole process with it. So an uncaught error stops the
// run gracefully, and the host ends the thread only after that.
process.on("uncaughtException", (error) => {
  console.error(error);
  stopping.abort();
});
