import { jsonSchema, tool } from "ai";
import { z } from "zod";
import { Book, Loan, Search } from "./schemas.mjs";

// Version 4 reads `parameters`, and later ones `inputSchema`.
export const search = tool({ description: "Searches the catalogue.", parameters: Search, inputSchema: Search });
export const add = tool({ parameters: Book, inputSchema: Book });
export const lend = tool({ description: "Lends a book.", parameters: Loan, inputSchema: Loan, strict: true });

const nothing = z.object({});
export const hours = tool({ description: "Gives the opening hours.", parameters: nothing, inputSchema: nothing });

export const blurb = jsonSchema({ type: "object", properties: { text: { type: "string", description: "Two lines" } } });
export const write = tool({ description: "Writes a blurb.", parameters: blurb, inputSchema: blurb });
