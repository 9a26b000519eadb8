import * as z from "zod";

/** A count or a price in a reply's usage. A value that makes no sense is as good as none. */
export const amount = z.number().min(0).nullish().catch(undefined);
