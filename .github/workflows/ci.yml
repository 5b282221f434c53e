name: CI

on: [push, pull_request]

permissions:
  contents: read

# Ubuntu's version is named, as the scripts depend on its package names and on its `sort -V`.
jobs:
  test:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: bash .ci/run

  portable:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: windows-latest, python: "3.11" }
          - { os: macos-latest, python: "3.11" }
          - { os: ubuntu-24.04, python: "3.x" } # the newest
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
          check-latest: true
      - run: python -m pip install -r requirements.lock -r requirements-test.lock
      - run: python -m pip install --no-deps --no-build-isolation -e .
      - run: python -m pytest -q -n auto
        env:
          CI: "" # the tests that need an outside program may skip here; the job above runs them

  bundle:
    if: github.ref_type == 'tag'
    needs: [test, portable]
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: bash .ci/previous-manifest "$GITHUB_REF_NAME"
        env:
          GH_TOKEN: ${{ github.token }}
      - run: make release
        env:
          VERSION: ${{ github.ref_name }}
      - uses: actions/upload-artifact@v6
        with:
          name: bundle
          path: dist

  # The only job that may write, and it installs nothing.
  publish:
    needs: bundle
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/download-artifact@v7
        with:
          name: bundle
          path: dist
      - run: bash .ci/publish "$GITHUB_REF_NAME"
        env:
          GH_TOKEN: ${{ github.token }}
