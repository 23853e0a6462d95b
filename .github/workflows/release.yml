# A tag such as v0.1.0 drafts a release with all that `dev.py package` builds, for six platforms.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  package:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-15-intel, macos-15, windows-2025, windows-11-arm]
        include:
          # glibc 2.28 is as old as VS Code supports: Debian 10, Ubuntu 20.04, RHEL 8.
          - { os: ubuntu-24.04, container: quay.io/pypa/manylinux_2_28_x86_64 }
          - { os: ubuntu-24.04-arm, container: quay.io/pypa/manylinux_2_28_aarch64 }
    runs-on: ${{ matrix.os }}
    container: ${{ matrix.container }}
    env:
      C3LS_COMPILE: "yes"
    steps:
      - uses: actions/checkout@v5
      - if: ${{ !matrix.container }}
        uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - if: matrix.container
        run: echo /opt/python/cp311-cp311/bin >> "$GITHUB_PATH"
      - run: python scripts/dev.py package
      - run: python scripts/dev.py verify tests/package/test_standalone.py
      - uses: actions/upload-artifact@v4
        with:
          name: dist-${{ matrix.os }}
          path: dist/c3ls-*

  release:
    if: github.ref_type == 'tag'
    needs: package
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v5
      - name: Gather the files, with the sdist from Linux
        run: mkdir all && for each in dist-* dist-ubuntu-24.04; do cp "$each"/* all/; done
      - name: Check that the tag is the package's version
        run: test -f "all/c3ls-${GITHUB_REF_NAME#v}.tar.gz"
      - run: sha256sum c3ls-* > SHA256SUMS
        working-directory: all
      - run: gh release create "$GITHUB_REF_NAME" all/* --draft --generate-notes --repo "$GITHUB_REPOSITORY"
        env:
          GH_TOKEN: ${{ github.token }}
