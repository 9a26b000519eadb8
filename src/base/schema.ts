import * as z from "zod";
import { suggest } from "./problem";

/** An object of the suite file. An unknown key is an error that names the nearest known one. */
export function keys<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) => {
      const key = issue.code === "unrecognized_keys" ? issue.keys[0] : undefined;
      return key === undefined ? undefined : `Unknown key "${key}". ${suggest(key, Object.keys(shape))}`;
    },
  });
}
