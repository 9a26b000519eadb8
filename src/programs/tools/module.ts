import path from "node:path";
import { asText, isObject, type JsonObject } from "../../base/json";
import { startInterpreter } from "../../base/processes/interpreter";
import { compiledFrom } from "../../base/processes/typescript";
import { RunInterrupted } from "../../runs/interruption";
import { perRun, type ResourceScope } from "../resource-scope";
import type { ToolProcess } from "./toolbox";

/**
 * Runs the tools of a JavaScript, TypeScript or Python file. `orders` gives the order of parameters for each function
 * that takes positional arguments.
 */
export function moduleRunner(
  file: string,
  orders: ReadonlyMap<string, string[] | undefined>,
): (resources: ResourceScope) => ToolProcess {
  const compiled = perRun(() => compiledFrom(file));
  return (resources) => {
    const interpreter = startInterpreter(
      /\.py$/i.test(file) ? "python" : "javascript",
      path.dirname(file),
      resources.env,
    );
    const ask = async (tool: object, signal: AbortSignal): Promise<JsonObject> => {
      const reply = await interpreter.ask({ file, sources: await compiled(resources), tool }, signal);
      const { value, error, unusable } = isObject(reply) ? reply : {};
      if (unusable)
        throw new RunInterrupted(
          "errors",
          `${path.basename(file)} cannot be loaded: ${resources.clean(asText(unusable))}.`,
          "Fix it",
        );
      return isObject(value) ? value : { error: error ?? "" };
    };
    return {
      async call(name, args, signal) {
        const { result = null, missing, error } = await ask({ name, args, order: orders.get(name) }, signal);
        return missing ? undefined : (error ?? result);
      },
      async consult(name, values, signal) {
        const {
          result = null,
          missing,
          error,
        } = await ask({ name, args: values ?? {}, whole: values !== undefined }, signal);
        if (error !== undefined) throw new Error(asText(error));
        if (missing && result === null)
          throw new RunInterrupted("errors", `${path.basename(file)} exports no "${name}".`, "Export it");
        return result;
      },
      close: () => interpreter.end(),
    };
  };
}
