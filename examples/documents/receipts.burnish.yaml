# It needs a model that sees. For one that does not, keep the PDFs alone and set "vision: false".
prompt: total.md
data: receipts.jsonl
checks: [number]
