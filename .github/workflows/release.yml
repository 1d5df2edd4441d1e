# Builds the native package of every platform in tools/package/platforms.json and all the other
# packages, and publishes the versions that the registry does not have yet.
name: Release

on:
  workflow_dispatch:
    inputs:
      publish:
        description: Publish to npm; otherwise the tarballs are only kept as artifacts
        type: boolean
        default: false

permissions:
  contents: read

jobs:
  platforms:
    runs-on: ubuntu-22.04
    outputs:
      table: ${{ steps.read.outputs.table }}
    steps:
      - uses: actions/checkout@v4
      - id: read
        run: echo "table=$(jq -c . tools/package/platforms.json)" >> "$GITHUB_OUTPUT"

  binaries:
    needs: platforms
    strategy:
      fail-fast: false
      matrix:
        include: ${{ fromJSON(needs.platforms.outputs.table) }}
    runs-on: ${{ matrix.runner }}
    env:
      CXX: ${{ matrix.compiler }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: npx -y pnpm@10.34.9 test
      - run: npx -y pnpm@10.34.9 package --platform-only
      - uses: actions/upload-artifact@v4
        with:
          name: tarballs-${{ matrix.os }}-${{ matrix.cpu }}
          path: release/*.tgz

  packages:
    runs-on: ubuntu-22.04
    container: node:20-bookworm
    steps:
      - uses: actions/checkout@v4
      - run: bash .ci/run
      - uses: actions/upload-artifact@v4
        with:
          name: tarballs-portable
          path: |
            release/*.tgz
            !release/cv-native-*-*-*.tgz

  publish:
    if: inputs.publish
    needs: [binaries, packages]
    runs-on: ubuntu-22.04
    steps:
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: actions/download-artifact@v4
        with:
          pattern: tarballs-*
          merge-multiple: true
      - env:
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}
        run: |
          registry=$(npm config get registry)
          npm config set "${registry#https:}:_authToken" "$NPM_TOKEN"
          for tarball in *.tgz; do
            version=$(tar -xzOf "$tarball" package/package.json | jq -r '.name + "@" + .version')
            [ -n "$(npm view "$version" version 2>/dev/null)" ] || npm publish --access public "./$tarball"
          done
