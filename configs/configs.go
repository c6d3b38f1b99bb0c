// Package configs holds the files that are built into racetune: the papers'
// tables and our own, rules that divide instances into classes, and example scenarios.
package configs

import (
	"embed"
	"io/fs"
)

//go:embed tables classes
var files embed.FS

// Tables returns the shipped tables. The table called "paper" is the file paper.yaml.
func Tables() fs.FS { return folder(files, "tables") }

// Classes returns the shipped class rules. The rules called "ccls" are the file ccls.yaml.
func Classes() fs.FS { return folder(files, "classes") }

func folder(all embed.FS, name string) fs.FS {
	sub, _ := fs.Sub(all, name) // fails only for a malformed name
	return sub
}
