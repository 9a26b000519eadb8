prompt: solve.md
signature: { fields: "question, context -> answer: number", style: chain-of-thought }
data: questions.jsonl
checks: [number]
