# The server runs the tools. Its source is named too, so that their descriptions can be written back.
prompt: assistant.md
tools: { mcp: node server.mjs, file: server.mjs }
# The column "calls" is checked by default.
data: requests.jsonl
