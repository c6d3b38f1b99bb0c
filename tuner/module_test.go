package tuner_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"racetune/internal/dev/testenv"
)

// The package's examples pass in a module of their own, which cannot reach our internal packages.
func TestAnotherModuleTunesAFunction(t *testing.T) {
	if testing.Short() {
		t.Skip("builds a module")
	}
	dir := t.TempDir()
	for _, name := range []string{"go.mod", "go.sum", "tuner/example_test.go"} {
		data, err := os.ReadFile(filepath.Join(testenv.Root(), name))
		if err != nil {
			t.Fatal(err)
		}
		text := string(data)
		if name == "go.mod" { // with our requirements, so that nothing is downloaded
			text = strings.Replace(text, "module racetune", fmt.Sprintf("module user\nrequire racetune v0.0.0\nreplace racetune => %q", testenv.Root()), 1)
		}
		if err := os.WriteFile(filepath.Join(dir, filepath.Base(name)), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	cmd := exec.Command(testenv.Program(t, "go"), "test", "-v", "-vet=off")
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOWORK=off")
	if out, err := cmd.CombinedOutput(); err != nil || !strings.Contains(string(out), "--- PASS: Example ") {
		t.Fatalf("%v\n%s", err, out)
	}
}
