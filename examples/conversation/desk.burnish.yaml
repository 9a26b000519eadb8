# A case is a history, a script of user turns, or a goal for a simulated user.
prompt: desk.md
data: chats.jsonl
maxTurns: 3
rules:
  - Never confirm a booking before the guest has given a date and a name
  - Never ask again for something that the guest has said
  - Reply in at most three sentences
