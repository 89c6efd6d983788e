name: Tests

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  tests:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - name: The README's tests, and the linters
        if: runner.os == 'Linux'
        run: .ci/run
      - name: The README's tests
        if: runner.os != 'Linux'
        shell: bash
        run: |
          tests=$(grep -m 1 '^python3 -m venv .*pytest' README.md)
          if [ "$RUNNER_OS" = Windows ]; then
            tests=${tests/python3/python}
            tests=${tests//.venv\/bin/.venv/Scripts}
          fi
          bash -c "$tests"
