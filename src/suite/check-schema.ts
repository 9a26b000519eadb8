import * as z from "zod";
import { suggest } from "../base/problem";
import { keys } from "../base/schema";
import { CHECK_KINDS } from "../checks/table";

const checkType = z.string().refine((type) => CHECK_KINDS.has(type), {
  error: ({ input }) => `Unknown check "${input}". ${suggest(String(input), [...CHECK_KINDS.keys()])}`,
});

const checkOptions = keys({
  type: checkType,
  name: z.string().min(1).optional(),
  value: z.json().optional(),
  weight: z.number().min(0).optional(),
});
export type CheckSetting = z.infer<typeof checkOptions>;

/** A check is its type alone, or its options. */
export const checkSchema = z.union([checkType.transform((type): CheckSetting => ({ type })), checkOptions]);
