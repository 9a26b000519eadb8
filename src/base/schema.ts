import * as z from "zod";
import { suggest } from "./problem";

/** The schema of an object in the suite file. Its error has a line for each unknown key, with the nearest known key. */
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
