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

  # The only job that may write. Its last step is the recipe that docs/releasing.md gives a project.
  publish:
    if: github.ref_type == 'tag'
    needs: [test, portable]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: python -m pip install -r requirements.lock
      - run: python -m pip install --no-deps --no-build-isolation .
      - env:
          GH_TOKEN: ${{ github.token }}
        run: |
          tag=$GITHUB_REF_NAME
          early='[^a-z](alpha|beta|rc|dev|pre)([^a-z]|$)|[0-9][ab][0-9]+$' # the tag of a pre-release
          tags=$(gh release list --exclude-drafts --exclude-pre-releases --limit 1000 --json tagName --jq '.[].tagName')
          in_order=$({ grep -Eiv "$early" <<<"$tags" || true; echo "$tag"; } | sort -V)
          last=$(grep -Fx -m1 -B1 "$tag" <<<"$in_order" | grep -Fxv "$tag" || true)
          if [ -n "$last" ]; then
            gh release download "$last" --pattern manifest.json --dir previous
            torquesheet release --version "$tag" --previous previous/manifest.json
            notes=$(head -c 100000 dist/RELEASE_NOTES.md) # GitHub limits a release's text
          else
            torquesheet release --version "$tag"
            notes="The first release."
          fi
          kind=$(grep -Eiq "$early" <<<"$tag" && echo --prerelease || true)
          files="dist/torque-tables-$tag.zip dist/manifest.json dist/SHA256SUMS"
          gh release create "$tag" $files --verify-tag --notes "$notes" $kind
