# The body is rewritten a section at a time. To run it through an agent in place of one call, add:
#   program: { command: claude -p, agent: true }
# and keep the skill where that agent looks for it.
prompt: SKILL.md
data: changes.jsonl
rules:
  - The first line is an imperative of at most 50 characters, with no full stop
  - After a blank line it says why the change was made
  - The reply is the commit message alone
