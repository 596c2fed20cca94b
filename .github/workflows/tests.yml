name: Tests

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm, macos-15, windows-2025]
        python: ["3.11", "3.14"]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    defaults:
      run:
        shell: bash
    steps:
      - if: runner.os == 'Windows'
        run: git config --global core.autocrlf false
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - uses: actions/setup-dotnet@v5
        with:
          dotnet-version: "10.0"

      # In CI a test fails if it lacks its tool, unless NAGLIKE_WITHOUT names that.
      - if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install --no-install-recommends octave default-jre-headless gfortran \
            mono-mcs mono-runtime cmake make pkgconf
      - if: runner.os == 'macOS'
        run: |
          brew install gcc pkgconf
          echo "NAGLIKE_WITHOUT=octave-cli mono" >>"$GITHUB_ENV"
      # The image has MinGW's gcc and gfortran, and the kernels are compiled by MSVC.
      - if: runner.os == 'Windows'
        run: echo "NAGLIKE_WITHOUT=octave-cli mono" >>"$GITHUB_ENV"

      - run: python -m pip install -e ".[test]"
      - run: naglike doctor
      - if: ${{ !cancelled() }}
        run: python -m pytest
