version: "2"
linters:
  default: standard
  enable: [copyloopvar, errorlint, gocognit, misspell, nolintlint, revive, unconvert, unparam]
  settings:
    gocognit:
      min-complexity: 35
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    presets: [std-error-handling]
formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [racetune]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
