import { tool } from "@openai/agents";
import { Book, Nothing, Search } from "./schemas.mjs";

export const add = tool({ name: "add book", description: "Adds a book.", parameters: Book, execute() {} });
export const hours = tool({ name: "hours", description: "Gives the hours.", parameters: Nothing, execute() {} });
export const search = tool({ name: "search", description: "Searches.", parameters: Search, execute() {} });
export const write = tool({
  name: "write",
  description: "Writes a blurb.",
  parameters: { type: "object", properties: { text: { type: "string" } }, required: [], additionalProperties: true },
  strict: false,
  execute() {},
});
