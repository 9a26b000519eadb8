import { DynamicStructuredTool, tool } from "@langchain/core/tools";
import { Book, Search } from "./schemas.mjs";

export const search = tool(() => "", { name: "search_books", description: "Searches the catalogue.", schema: Search });
export const add = tool(() => "", { name: "add", schema: Book });
export const rate = tool(() => "", { name: "rate", schema: Search });
export const made = new DynamicStructuredTool({ name: "made", description: "Adds a book.", schema: Book, func() {} });
