prompt: { facts: facts.md, decision: decision.md }
# Each step's output is a variable of the later ones. A step may name its own model: { name: facts, model: … }.
steps: [facts, decision]
data: returns.jsonl
