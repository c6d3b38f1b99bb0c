# Save as .github/workflows/tuning.yml. It expects racetune's source as the submodule tools/racetune,
# and scenario.yaml, table.yaml and baseline.yaml in tuning/. If the solver has the table compiled in, add --bare.
name: tuning

on:
  pull_request:
  schedule:
    - cron: "0 3 * * 1" # the weekly run also asks whether the table is stale

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
        with:
          submodules: true
      - uses: actions/setup-go@v7
        with:
          go-version-file: tools/racetune/go.mod
          cache-dependency-path: tools/racetune/go.sum
      - name: Build racetune
        run: go install -C tools/racetune ./cmd/racetune
      - name: Build the solver
        run: make
      - name: Check the solver and the table
        env:
          RETUNE: ${{ github.event_name == 'schedule' && '1000' || '0' }}
        run: >
          racetune check tuning/scenario.yaml --table tuning/table.yaml --baseline tuning/baseline.yaml
          --retune "$RETUNE" --junit check.xml --markdown "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v7
        if: always()
        with:
          name: racetune-check
          path: |
            check.xml
            proposed-table.yaml
