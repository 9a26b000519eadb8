name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  pack:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - name: Check that the tag is the version
        run: test "$GITHUB_REF_NAME" = "v$(node -p 'require("./package.json").version')"
      - run: .ci/run
      - run: npm run test:oldest
      - run: npm run test:peers
      - run: npm run release -- --repository "$GITHUB_SERVER_URL/$GITHUB_REPOSITORY" --commit "$GITHUB_SHA"
      - run: npm pack --pack-destination release
      - uses: actions/upload-artifact@v4
        with:
          name: release
          path: release
          if-no-files-found: error

  publish:
    needs: pack
    runs-on: ubuntu-latest
    environment: release
    strategy:
      fail-fast: false
      matrix:
        store: [marketplace, open-vsx]
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: npm ci --ignore-scripts
      - uses: actions/download-artifact@v4
        with:
          name: release
          path: release
      - if: matrix.store == 'marketplace'
        run: npx vsce publish --skip-duplicate --packagePath release/*.vsix
        env:
          VSCE_PAT: ${{ secrets.VSCE_PAT }}
      - if: matrix.store == 'open-vsx'
        run: npx --yes ovsx@1.4.0 publish --skip-duplicate --packagePath release/*.vsix
        env:
          OVSX_PAT: ${{ secrets.OVSX_PAT }}
