package scenario

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/google/renameio/v2"

	"racetune/configs"
	"racetune/internal/base/input"
)

// Examples lists the names of the shipped scenarios.
func Examples() []string {
	names, _ := fs.Glob(configs.Scenarios(), "*.yaml") // the pattern is well-formed
	for i := range names {
		names[i] = strings.TrimSuffix(names[i], ".yaml")
	}
	return names
}

// WriteExample writes a shipped scenario to path, or into it if it is a folder, and returns the file's name.
func WriteExample(name, path string, overwrite bool) (string, error) {
	text, err := fs.ReadFile(configs.Scenarios(), name+".yaml")
	if err != nil {
		return "", input.Usagef("there is no example %q; choose one of %s", name, strings.Join(Examples(), ", "))
	}
	return FileAt(path), Write(FileAt(path), text, overwrite)
}

// FileAt names the file for a new scenario: path, or scenario.yaml in it if it is a folder.
func FileAt(path string) string {
	if isFolder(path) || strings.HasSuffix(path, "/") {
		return filepath.Join(path, "scenario.yaml")
	}
	return path
}

// Write saves a new scenario.
func Write(path string, text []byte, overwrite bool) error {
	if _, err := os.Lstat(path); err == nil && !overwrite {
		return input.Errorf(path, 0, "the file exists; name another, or replace it with --force")
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return input.FileError(path, err)
	}
	if err := renameio.WriteFile(path, text, 0o666); err != nil {
		return input.FileError(path, err)
	}
	return nil
}
