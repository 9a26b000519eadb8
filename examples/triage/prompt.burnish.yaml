prompt: prompt.md

# Made-up tickets for a made-up shop, model-written and model-labelled.
data: tickets.csv
expected: team

checks:
  - { type: equals, name: right team, weight: 3 }
  - { type: regex, name: one word, value: '^\s*\w+\s*$' }

# No name: the model in your settings or in BURNISH_MODEL, or else the embedded one.
# A model that reasons before it answers needs a larger maxTokens, or none.
model: { maxTokens: 16 }
reflector: { maxTokens: 400 }
budget: { calls: 240 }
