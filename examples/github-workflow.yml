# Copy to .github/workflows/bubblecheck.yml, and set ENGINE to the command that starts your engine, or COMPILER to the one
# that runs a module. Delete the jobs for the one that you do not have.
# bubblecheck must be among the devDependencies of your package.json. If it is not, `npx --no` fails,
# where a plain `npx` would fetch whatever package has that name.
name: bubblecheck
on: [pull_request]

permissions:
  contents: read

env:
  ENGINE: python3 engine.py
  COMPILER: node node_modules/bubblecheck/examples/c/curry.js {file} {trace}

jobs:
  search:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - run: npm ci
      # --strict cuts no run short for being slow, so a busy runner checks as much as an idle one.
      - run: npx --no -- bubblecheck check --engine-command "$ENGINE" --strict --runs 20000 --shard ${{ matrix.shard }}/4 --out shard
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with:
          name: shard-${{ matrix.shard }}
          path: shard/report.json
          if-no-files-found: error

  # Make this job the required check. It fails on a counterexample, and also if a shard is missing or did not finish.
  verdict:
    needs: search
    # GitHub counts a skipped job as a pass, so this one must run whatever became of the search.
    if: always()
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - run: npm ci
      - uses: actions/download-artifact@v8
        with:
          pattern: shard-*
          path: shards
      # A lone artifact is unpacked straight into shards/, and each of several into a folder of its own.
      - run: |
          shopt -s globstar
          npx --no -- bubblecheck merge shards/**/report.json --out report
        id: merge
      - run: cat report/summary.md >> "$GITHUB_STEP_SUMMARY"
        if: ${{ !cancelled() }}
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with:
          name: bubblecheck-report
          path: report
      # Reports alone are not enough: a job can fail after writing one, and a cancelled run skips the steps above.
      - name: Require a finished search and a passing merge
        if: always()
        env:
          SEARCH: ${{ needs.search.result }}
          MERGE: ${{ steps.merge.outcome }}
        run: |
          echo "search: $SEARCH, merge: $MERGE"
          [ "$SEARCH" = success ] && [ "$MERGE" = success ]

  compiler:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - run: npm ci
      - run: npx --no -- bubblecheck check --compiler-command "$COMPILER" --language cycles --strict --out report
      # With a tiny heap, collections come in every kind of step. HEAP is how the example compiler is given one.
      - run: npx --no -- bubblecheck check --compiler-command "HEAP=100 $COMPILER" --runs 300 --out report-tiny-heap
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with:
          name: bubblecheck-compiler-report
          path: report*
