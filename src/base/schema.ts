import * as z from "zod";
import { suggest } from "./problem";

/** An object of the suite file. Each unknown key gets a line of the error, which names the nearest known one. */
export function keys<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) => {
      if (issue.code !== "unrecognized_keys") return undefined;
      return issue.keys
        .map((key) => `Unknown key ${JSON.stringify(key)}. ${suggest(key, Object.keys(shape))}`)
        .join("\n");
    },
  });
}
