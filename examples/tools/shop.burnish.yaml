# The system prompt and the tools' descriptions are optimized together, and written back to shop.ts.
prompt: shop.ts#SYSTEM_PROMPT
tools: { file: shop.ts, state: cart, maxSteps: 4 }
data: requests.jsonl
# No case reaches the real carrier.
values: { mocks: { trackOrder: Out for delivery } }
checks:
  - { type: tool-calls, value: "{{calls}}", ordered: true, weight: 2 }
  - state
  - { type: max-steps, value: 3 }
expected: cart
