# app.mjs knows nothing of Burnish. It runs in a scratch copy, and its calls reach the suite's model.
prompt: app.mjs#SYSTEM_PROMPT
program: { command: node app.mjs }
data: requests.jsonl
