import { z } from "zod";

export const Shelf = z.object({ room: z.string().describe("The room's name"), row: z.number() });
