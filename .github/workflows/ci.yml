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

  release:
    if: github.ref_type == 'tag'
    needs: test
    runs-on: ubuntu-latest
    container: node:20-bookworm
    steps:
      - uses: actions/checkout@v4
      - run: make release-test
      - uses: actions/upload-artifact@v4
        with:
          name: release
          path: |
            dist/release/count-*
            !dist/release/count-macos-*
            !dist/release/count-[0-9]*[0-9]-macos-*
      # The tests judge large inputs by it.
      - uses: actions/upload-artifact@v4
        with:
          name: kernel
          path: dist/kernel/kernel.wasm

  # The pkg files for macOS are built on a Mac, where codesign signs them.
  release-macos-pkg:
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
          name: release-macos-pkg
          path: dist/release/count-*macos*

  # Runs the very files that are about to be published, on the systems that they are for.
  try:
    needs: [release, release-macos-pkg]
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: macos-latest, files: native-macos-arm64 macos-arm64, native: macos-arm64 }
          - { runner: macos-15-intel, files: native-macos-x64 macos-x64, native: macos-x64 }
          - { runner: windows-latest, files: native-win-x64 win-x64, native: win-x64.exe }
          - { runner: windows-11-arm, files: native-win-arm64, native: win-arm64.exe }
    runs-on: ${{ matrix.runner }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - uses: actions/download-artifact@v4
        with:
          pattern: release*
          path: dist/release
          merge-multiple: true
      - uses: actions/download-artifact@v4
        with:
          name: kernel
          path: dist/kernel
      - run: chmod +x dist/release/count-* && npm ci --ignore-scripts && rm -f node_modules/.bin/node*
      - if: runner.os == 'macOS'
        run: brew install bash coreutils gnu-sed hyperfine xz zstd
      - if: runner.os == 'Windows'
        run: choco install --no-progress hyperfine zstandard
      # Before the GNU tools are on PATH, so that the system's own wc is the one compared with.
      - run: node dist/release/count-startup.mjs --exe native=dist/release/count-native-${{ matrix.native }}
      - if: runner.os == 'macOS'
        run: for tool in coreutils gnu-sed; do echo "$(brew --prefix $tool)/libexec/gnubin"; done >> "$GITHUB_PATH"
      - run: node node_modules/vitest/vitest.mjs run --config test/vitest.config.ts
        env:
          RELEASED: ${{ matrix.files }}

  publish:
    needs: try
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          pattern: release*
          path: dist/release
          merge-multiple: true
      - run: make publish TAG="$GITHUB_REF_NAME"
        env:
          GH_TOKEN: ${{ github.token }}
