prompt: SKILL.md#description
trigger:
  others:
    code-review: Reviews a diff or a pull request for faults.
    release-notes: Writes the notes of a release from its commits.
data: requests.jsonl
