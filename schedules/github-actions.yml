# Copy to .github/workflows/update.yml in a repository that holds edupop and raw/wpp/<revision>/.
name: Update
on:
  schedule:
    - cron: "17 5 * * *"
  workflow_dispatch:
permissions:
  contents: read
concurrency:
  group: edupop-update
jobs:
  update:
    runs-on: ubuntu-latest
    timeout-minutes: 120
    steps:
      - uses: actions/checkout@v4
        with:
          lfs: true
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - name: Keep the editions from run to run
        uses: actions/cache@v4
        with:
          path: results
          key: results-${{ github.run_id }}
          restore-keys: results-
      - name: Update
        id: update
        run: |
          code=0
          ./run update --detailed-exit-code || code=$?
          echo "code=$code" >>"$GITHUB_OUTPUT"
          case "$code" in 0 | 3 | 10) ;; *) exit "$code" ;; esac
      - name: Save the results and the log
        if: ${{ !cancelled() && steps.update.outputs.code != '0' }}
        uses: actions/upload-artifact@v4
        with:
          name: results
          path: results
