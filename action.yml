name: Burnish check
description: Tests each changed prompt or model against the base branch, and fails only on a proven loss.

inputs:
  base:
    description: The revision to test against. The default is the pull request's base, or else the commit before the push.
    default: ""
  suites:
    description: The suites to check, one on each line. The default is every suite in the repository.
    default: ""
  budget:
    description: A cap for each suite, such as usd=1. The default is the suite's own.
    default: ""
  fail-on-regression:
    description: Whether a proven loss on one label, check or group fails the check too.
    default: "false"
  comment:
    description: Whether to keep one comment on the pull request up to date. The token must be allowed to write pull requests.
    default: "true"
  token:
    description: The token that writes the comment.
    default: ${{ github.token }}

outputs:
  markdown:
    description: The path of the report in Markdown.
    value: ${{ runner.temp }}/burnish/check.md
  junit:
    description: The path of the report in JUnit XML.
    value: ${{ runner.temp }}/burnish/check.xml

runs:
  using: composite
  steps:
    - name: Build Burnish
      shell: bash
      working-directory: ${{ github.action_path }}
      run: |
        npm ci --include=dev --ignore-scripts --no-audit --no-fund --silent
        npm run --silent build

    # A cache entry cannot be changed, so each run saves under a new key, and restores the newest.
    - uses: actions/cache/restore@v4
      id: cache
      with:
        path: .burnish/cache
        key: burnish-${{ github.job }}-${{ github.run_id }}-${{ github.run_attempt }}
        restore-keys: burnish-

    - name: Check the prompts
      shell: bash
      env:
        BASE: ${{ inputs.base || github.event.pull_request.base.sha || github.event.merge_group.base_sha || github.event.before }}
        SUITES: ${{ inputs.suites }}
        BUDGET: ${{ inputs.budget }}
        ON_REGRESSION: ${{ inputs.fail-on-regression }}
      run: bash "$GITHUB_ACTION_PATH/scripts/action/check.sh"

    # What was paid for is kept when the check fails, too.
    - uses: actions/cache/save@v4
      if: always() && hashFiles('.burnish/cache/**') != ''
      with:
        path: .burnish/cache
        key: ${{ steps.cache.outputs.cache-primary-key }}

    - name: Comment on the pull request
      if: ${{ !cancelled() && inputs.comment == 'true' && github.event.pull_request.number }}
      shell: bash
      working-directory: ${{ github.action_path }}
      env:
        GITHUB_TOKEN: ${{ inputs.token }}
        PULL_REQUEST: ${{ github.event.pull_request.number }}
      run: npx tsx scripts/action/comment.ts "$RUNNER_TEMP/burnish/check.md"
