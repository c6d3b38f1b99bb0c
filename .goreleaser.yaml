# goreleaser release --snapshot --clean    writes the archives to dist/
version: 2
project_name: racetune

before:
  hooks:
    - sh -c 'mkdir -p completions && for shell in bash zsh fish; do go run ./cmd/racetune completion $shell > completions/racetune.$shell || exit 1; done'

builds:
  - main: ./cmd/racetune
    env: [CGO_ENABLED=0]
    goos: [linux, darwin]
    goarch: [amd64, arm64]
    flags: [-trimpath]
    ldflags:
      - -s -w -X racetune/internal/base/version.commit={{.FullCommit}} {{if not .IsSnapshot}}-X racetune/internal/base/version.release={{.Version}}{{end}}

archives:
  - formats: [tar.gz]
    name_template: "{{.ProjectName}}_{{.Os}}_{{.Arch}}"
    files: [LICENSE, README.md, docs, completions]

changelog:
  disable: true
release:
  disable: true
