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
      - uses: actions/checkout@v7
      - run: make test
      - run: make startup

  release:
    if: github.ref_type == 'tag'
    needs: test
    runs-on: ubuntu-latest
    container: node:20-bookworm
    steps:
      - uses: actions/checkout@v7
      - run: make release-test
      - uses: actions/upload-artifact@v7
        with:
          name: release
          path: |
            dist/release/*
            !dist/release/SHA256SUMS
            !dist/release/count-macos-*
            !dist/release/count-[0-9]*[0-9]-macos-*
      # The tests judge large inputs by it.
      - uses: actions/upload-artifact@v7
        with:
          name: kernel
          path: dist/kernel/kernel.wasm

  # The pkg files for macOS are built on a Mac, where codesign signs them.
  release-macos-pkg:
    if: github.ref_type == 'tag'
    needs: test
    runs-on: macos-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - run: make release TARGETS="macos-x64 macos-arm64"
      - uses: actions/upload-artifact@v7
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
          # Rosetta runs the Intel files here, where Homebrew has the GNU tools that the tests need.
          - runner: macos-latest
            files: native-macos-arm64 macos-arm64 native-macos-x64 macos-x64
            native: macos-arm64
            hyperfine: brew install hyperfine
            tests: test/e2e
          # Homebrew has no bottles for Intel, so these are the tests that need no GNU tool.
          - runner: macos-15-intel
            files: native-macos-x64 macos-x64
            native: macos-x64
            hyperfine: cargo install --locked hyperfine
            tests: native-kernels members
          - runner: windows-latest
            files: native-win-x64 win-x64
            native: win-x64.exe
            hyperfine: choco install --no-progress hyperfine
            tests: test/e2e
          - runner: windows-11-arm
            files: native-win-arm64
            native: win-arm64.exe
            hyperfine: choco install --no-progress hyperfine
            tests: test/e2e
    runs-on: ${{ matrix.runner }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - uses: actions/download-artifact@v8
        with:
          pattern: release*
          path: dist/release
          merge-multiple: true
      - uses: actions/download-artifact@v8
        with:
          name: kernel
          path: dist/kernel
      - run: chmod +x dist/release/count-* && npm ci --ignore-scripts && rm -f node_modules/.bin/node*
      # Before the GNU tools are there, and from an archive that is marked as a browser would leave it.
      - if: runner.os == 'macOS'
        working-directory: dist/release
        run: |
          shasum -a 256 count* install.sh > SHA256SUMS
          xattr -w com.apple.quarantine '0081;00000000;Safari;' ./*-native-macos-*.tar.gz
          sh install.sh --prefix "$RUNNER_TEMP/prefix"
          sh install.sh --prefix "$RUNNER_TEMP/prefix"
          if xattr -p com.apple.quarantine "$RUNNER_TEMP/prefix/bin/count"; then exit 1; fi
          test "$(seq 3 | "$RUNNER_TEMP/prefix/bin/lc")" = 3
          sh install.sh --prefix "$RUNNER_TEMP/prefix" --uninstall
          test -z "$(find "$RUNNER_TEMP/prefix" ! -type d)"
      # The budgets were measured on Linux, so here the figures are only reported. This comes before
      # the GNU tools are on PATH, so that the system's own wc is the one compared with.
      - continue-on-error: true
        run: |
          ${{ matrix.hyperfine }}
          node dist/release/count-startup.mjs --report-only --exe native=dist/release/count-native-${{ matrix.native }}
      - if: matrix.runner == 'macos-latest'
        run: |
          brew install bash coreutils gnu-sed xz zstd
          for tool in coreutils gnu-sed; do echo "$(brew --prefix $tool)/libexec/gnubin"; done >> "$GITHUB_PATH"
      - run: node node_modules/vitest/vitest.mjs run --config test/vitest.config.ts ${{ matrix.tests }}
        env:
          RELEASED: ${{ matrix.files }}

  publish:
    needs: try
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v7
      - uses: actions/download-artifact@v8
        with:
          pattern: release*
          path: dist/release
          merge-multiple: true
      - run: make publish TAG="$GITHUB_REF_NAME"
        env:
          GH_TOKEN: ${{ github.token }}
