# Copy to .github/workflows/bubblecheck.yml, and set ENGINE to the command that starts your engine.
# It expects bubblecheck among the devDependencies of your package.json.
name: bubblecheck
on: [pull_request]

permissions:
  contents: read

env:
  ENGINE: python3 engine.py

jobs:
  search:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: npm ci
      - run: npx bubblecheck check --engine-command "$ENGINE" --runs 20000 --shard ${{ matrix.shard }}/4 --out shard
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: shard-${{ matrix.shard }}
          path: shard/report.json

  # Make this job the required check. It fails on a counterexample, and also if a shard is missing.
  verdict:
    needs: search
    if: ${{ !cancelled() }}
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: npm ci
      - uses: actions/download-artifact@v4
        with:
          pattern: shard-*
          path: shards
      - run: npx bubblecheck merge shards/*/report.json --out report
      - run: cat report/summary.md >> "$GITHUB_STEP_SUMMARY"
        if: ${{ !cancelled() }}
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: bubblecheck-report
          path: report
