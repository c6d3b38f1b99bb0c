package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"racetune/internal/dev/testenv"
)

// TestPythonClient runs the package's own tests against this build, which TestMain has put on PATH.
func TestPythonClient(t *testing.T) {
	if testing.Short() {
		t.Skip("runs whole jobs")
	}
	t.Parallel()
	python := testenv.Program(t, "python3")
	testenv.Need(t, exec.Command(python, "-c", "import sys; sys.exit(sys.version_info < (3, 10))").Run())
	sources, _ := filepath.Glob("../../python/*/*.py")
	for _, path := range append(sources, "../../docs/python.md") {
		readPage(t, path) // so that a change to it undoes a cached result
	}
	cmd := exec.Command(python, "-B", "-W", "error::ResourceWarning", "-m", "unittest", "discover", "tests")
	cmd.Dir, cmd.Env = "../../python", append(os.Environ(), "PYTHONPATH=.")
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
}
