#!/usr/bin/env bash
# The step of action.yml that runs `burnish check`. It exits as that does.
set -euo pipefail

if [[ "$BASE" =~ ^0*$ ]]; then
  echo '::error::This event has no base commit. Give the action a "base", such as main.'
  exit 2
fi
# A checkout has only the newest commit, unless the workflow asked for more.
if ! git rev-parse --quiet --verify --end-of-options "$BASE^{commit}" >/dev/null; then
  depth=()
  [[ "$(git rev-parse --is-shallow-repository)" == true ]] && depth=(--depth 1)
  git fetch --quiet --no-tags ${depth[@]+"${depth[@]}"} --end-of-options origin "${BASE#origin/}"
  BASE=$(git rev-parse FETCH_HEAD)
fi
[[ "$BASE" =~ ^[0-9a-f]{40}$ ]] && BASE=$(git rev-parse --short "$BASE")

reports="$RUNNER_TEMP/burnish"
rm -rf "$reports"
arguments=(--base "$BASE" --markdown "$reports/check.md" --junit "$reports/check.xml")
[[ -n "$BUDGET" ]] && arguments+=(--budget "$BUDGET")
[[ "${ON_REGRESSION:-}" == true ]] && arguments+=(--fail-on-regression)
while IFS= read -r suite; do
  [[ -n "$suite" ]] && arguments+=("$suite")
done <<<"$SUITES"

status=0
node "$GITHUB_ACTION_PATH/dist/cli.js" check "${arguments[@]}" || status=$?
[[ -f "$reports/check.md" ]] && cat "$reports/check.md" >>"$GITHUB_STEP_SUMMARY"
exit "$status"
