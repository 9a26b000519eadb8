prompt: app.py#ROUTER_PROMPT
call: app.py#route

# Made-up tickets for a made-up shop, model-written and model-labelled.
data: tickets.csv
expected: team
checks: [equals]

# With no `model`, the one in your settings or in BURNISH_MODEL runs the prompt, or else the embedded one.
# Name a strong `reflector` there too: it writes the new prompts.
budget: light
