name: test

on:
  push:
    branches: [main]
  pull_request:
  merge_group:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    defaults:
      run:
        shell: bash # Git Bash on Windows
    steps:
      - name: Check files out as they are committed
        run: git config --global core.autocrlf false && git config --global core.symlinks true
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
          fetch-depth: 0 # a test builds the first release
      - uses: actions/setup-node@v6
        with:
          node-version: 20
          cache: npm
          cache-dependency-path: |
            package-lock.json
            test/client/package-lock.json
      - name: Run all that a change must pass
        if: runner.os == 'Linux'
        run: .ci/run
      - name: Run the tests
        if: runner.os != 'Linux'
        run: |
          npm ci
          npm test
          npm run test:slow
