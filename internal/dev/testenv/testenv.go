// Package testenv finds the data and programs that some tests need. A test
// skips without them, unless RACETUNE_TEST_STRICT is set, as it is in CI.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
)

// Strict reports whether a missing prerequisite is a failure.
func Strict() bool { return os.Getenv("RACETUNE_TEST_STRICT") != "" }

// Root is the top folder of the checkout.
func Root() string {
	dir, _ := os.Getwd()
	if _, file, _, ok := runtime.Caller(0); ok && filepath.IsAbs(file) {
		dir = filepath.Dir(file)
	}
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			break
		}
	}
	return dir
}

// SharedDir is where the benchmark data lies if it is present: the folder
// "shared" beside the checkout.
func SharedDir() string { return filepath.Join(filepath.Dir(Root()), "shared") }

// Shared returns the absolute path of a file or folder of the benchmark data.
func Shared(t testing.TB, name string) string {
	t.Helper()
	path := filepath.Join(SharedDir(), name)
	_, err := os.Stat(path)
	Need(t, err)
	return path
}

// Program returns the path of a program on PATH.
func Program(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	Need(t, err)
	return path
}

// Need ends the test if missing, the reason why it cannot run here, is not nil.
func Need(t testing.TB, missing error) {
	t.Helper()
	if missing != nil && Strict() {
		t.Fatal(missing)
	}
	if missing != nil {
		t.Skip(missing)
	}
}
