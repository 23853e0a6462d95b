name: Test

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
        os: [ubuntu-24.04, macos-15, windows-2025]
        python: ["3.11", "3.13"]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - run: python scripts/dev.py demo
      - run: python scripts/dev.py test

  # The tests that ask a real compiler, library or clang. One that finds none fails here.
  oracles:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - name: Download c3c's official releases
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          for version in 0.6.5 0.6.8 0.7.0 0.7.4 0.7.9 0.7.11 0.8.0 0.8.2; do
            folder=$RUNNER_TEMP/c3/$version
            mkdir -p "$folder"
            gh release download "v$version" --repo c3lang/c3c --pattern c3-linux.tar.gz --output - |
              tar -xz --strip-components=1 -C "$folder"
            "$folder/c3c" --version
            compilers=${compilers:+$compilers:}$folder/c3c
          done
          {
            echo "C3LS_TEST_COMPILERS=$compilers"
            echo "C3LS_TEST_C3C=$folder/c3c"
            echo "C3LS_TEST_FULL_C3C=$folder/c3c"
            echo "C3LS_TEST_STDLIB=$folder/lib"
          } >>"$GITHUB_ENV"
      - run: python scripts/dev.py test
        env:
          C3LS_TEST_REQUIRE_ORACLES: "1"
