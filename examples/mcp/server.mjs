import { McpServer } from "@modelcontextprotocol/sdk/server/mcp.js";
import { StdioServerTransport } from "@modelcontextprotocol/sdk/server/stdio.js";
import { z } from "zod";

const notes = ["The wifi password is on the fridge", "The dentist is on Friday at nine"];
const reply = (text) => ({ content: [{ type: "text", text }] });
const server = new McpServer({ name: "notes", version: "1.0.0" });

server.registerTool(
  "search",
  { description: "Searches.", inputSchema: { word: z.string().describe("The query") } },
  ({ word }) => reply(notes.filter((note) => note.includes(word.toLowerCase())).join("\n") || "Nothing found"),
);
server.registerTool("add", { description: "Adds.", inputSchema: { note: z.string() } }, ({ note }) =>
  reply(`Saved as note ${notes.push(note)}`),
);

await server.connect(new StdioServerTransport());
