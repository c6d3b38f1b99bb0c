package configs

import (
	"embed"
	"io/fs"
)

//go:embed scenarios
var scenarios embed.FS

// Scenarios returns the example scenarios. The example called "minisat" is the file minisat.yaml.
func Scenarios() fs.FS { return folder(scenarios, "scenarios") }
