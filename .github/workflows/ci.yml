name: ci

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

# The Linux jobs run in Debian 12, whose packages the Makefile installs.
jobs:
  test:
    runs-on: ubuntu-latest
    container: node:20-bookworm
    steps:
      - uses: actions/checkout@v4
      - run: make test
      - run: make startup

  release-linux-windows:
    if: github.ref_type == 'tag'
    needs: test
    runs-on: ubuntu-latest
    container: node:20-bookworm
    steps:
      - uses: actions/checkout@v4
      - run: make release-test
      - uses: actions/upload-artifact@v4
        with:
          name: linux-windows
          path: |
            dist/release/count-*
            !dist/release/*macos*

  # Built on a Mac, where codesign signs them.
  release-macos:
    if: github.ref_type == 'tag'
    needs: test
    runs-on: macos-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: make release TARGETS="macos-x64 macos-arm64"
      - uses: actions/upload-artifact@v4
        with:
          name: macos
          path: dist/release/count-*

  publish:
    needs: [release-linux-windows, release-macos]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          path: dist/release
          merge-multiple: true
      - run: make publish TAG="$GITHUB_REF_NAME"
        env:
          GH_TOKEN: ${{ github.token }}
