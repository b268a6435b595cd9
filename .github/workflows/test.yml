# The tests and the example on the three systems. Tests that need ../shared, Chromium or LibreOffice skip here;
# .ci/run runs those, on Linux.
name: Test
on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: test-${{ github.ref }}
  cancel-in-progress: true

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
        python: ["3.11", "3.13"]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    # Each step is one command: in PowerShell, only a step's last command can fail it.
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
          cache: pip
          cache-dependency-path: requirements.lock
      - name: Install the locked libraries
        run: python -m pip install --require-hashes --requirement requirements.lock
      - name: Install yearclass
        run: python -m pip install --no-deps --no-build-isolation --editable .
      - name: Run the example
        run: yearclass run
      - name: Verify its results
        run: yearclass verify
      - name: Run the tests
        run: python -m pytest --numprocesses auto --dist loadfile --no-loadscope-reorder -p no:benchmark
